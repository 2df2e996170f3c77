/** Each stream of each command is a port of the kernel's. The compiler's ports are negative. */
import { Stream } from "../protocol/messages.ts";

export const STREAMS = Object.values(Stream);
/** Commands are numbered from 1, so no stream has this port. */
export const NO_PORT = 0;

export const portOf = (commandId: number, stream: Stream): number =>
  commandId * STREAMS.length + stream;
export const commandOfPort = (port: number): number => Math.floor(port / STREAMS.length);
export const streamOfPort = (port: number): Stream => (port % STREAMS.length) as Stream;
