/** Each stream of each command is a port of the kernel's. The compiler's ports are negative. */
import { Stream } from "../protocol/messages.ts";

export const STREAMS = Object.values(Stream);

export const portOf = (commandId: number, stream: Stream): number =>
  commandId * STREAMS.length + stream;
export const commandOfPort = (port: number): number => Math.floor(port / STREAMS.length);
export const streamOfPort = (port: number): Stream => (port % STREAMS.length) as Stream;
