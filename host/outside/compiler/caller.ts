/**
 * The process that has called the compiler. It reads and writes every file itself, so the compiler
 * has its rights and no others. guest/bin/cc/serve.c is the other half.
 */

import { CcRequest, MAX_COMPILER_FILE_BYTES } from "../../abi/constants/program.ts";
import { packStructs, readStruct, sizeOf } from "../../abi/layout.ts";
import { CcReplyHeader, CcRequestHeader } from "../../abi/structures/program.ts";
import { toBytes } from "../../bytes.ts";
import { ForkboxError } from "../../errors.ts";
import type { Output } from "../../toolchain/cc.ts";
import { type Disk, pathWithin, resolvePosix } from "../../toolchain/disk.ts";
import { toText } from "../../toolchain/files.ts";
import { type Channel, tooLarge } from "./channel.ts";

const MAX_COMMAND_BYTES = 256 << 10;
const MAX_WORDS = 4096;
/** The host's memory for one request, apart from its path and its answer. */
const REQUEST_OVERHEAD = 64;
const NOTHING = new Uint8Array(0);

export class Caller implements Disk {
  directory = "/";
  readonly resolve = resolvePosix;
  readonly #channel: Channel;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /**
   * Reads the first message. Sets the working directory, and returns the command's name and
   * arguments.
   */
  async readCommand(): Promise<string[]> {
    const { data } = await this.#reply();
    const words =
      data.length <= MAX_COMMAND_BYTES ? toText(data).split("\0").slice(0, -1) : undefined;
    if (!words || words.length > MAX_WORDS) throw new ForkboxError("USAGE", "too many arguments");
    this.directory = resolvePosix("/", words.shift() ?? "");
    return words;
  }

  async isFile(path: string): Promise<boolean> {
    return !(await this.#ask(CcRequest.IsFile, path)).failed;
  }

  read(path: string): Promise<Uint8Array> {
    return this.#demand(CcRequest.Read, path);
  }

  readStandardInput(): Promise<Uint8Array> {
    return this.#demand(CcRequest.ReadInput, "standard input");
  }

  async write({ path, contents, isExecutable }: Output): Promise<void> {
    await this.#demand(isExecutable ? CcRequest.WriteProgram : CcRequest.Write, path, contents);
  }

  async print(text: string): Promise<void> {
    if (text) await this.#demand(CcRequest.Print, "standard output", toBytes(text));
  }

  async complain(text: string): Promise<void> {
    if (text) await this.#send(CcRequest.Complain, "", toBytes(text));
  }

  exit(status: number): Promise<void> {
    return this.#send(CcRequest.Exit, "", Uint8Array.of(status));
  }

  async #demand(request: number, path: string, contents?: Uint8Array): Promise<Uint8Array> {
    const { failed, data } = await this.#ask(request, path, contents);
    if (failed) throw new ForkboxError("LOAD", `${this.#shorten(path)}: ${toText(data)}`);
    return data;
  }

  async #ask(request: number, path: string, contents: Uint8Array = NOTHING) {
    this.#channel.hold(REQUEST_OVERHEAD + path.length);
    await this.#send(request, this.#shorten(path), contents);
    return this.#reply();
  }

  /**
   * Makes a path relative to the working directory if it can, because a process may use that
   * directory even without search permission on the directories above it.
   */
  #shorten(path: string): string {
    return pathWithin(this.directory, path) ?? path;
  }

  async #send(request: number, path: string, contents: Uint8Array): Promise<void> {
    const name = toBytes(path);
    const header = packStructs(CcRequestHeader, [
      { kind: request, pathLength: name.length, dataLength: contents.length },
    ]);
    for (const part of [header, name, contents]) await this.#channel.write(part);
  }

  async #reply(): Promise<{ failed: boolean; data: Uint8Array }> {
    const header = await this.#channel.read(sizeOf(CcReplyHeader));
    const { error, dataLength: length } = readStruct(CcReplyHeader, header);
    try {
      if (length > MAX_COMPILER_FILE_BYTES) throw tooLarge();
      return { failed: error !== 0, data: await this.#channel.read(length) };
    } catch (error) {
      // The caller reads nothing until it has finished writing, so consume its data first.
      if (error instanceof ForkboxError) await this.#channel.skip(length);
      throw error;
    }
  }
}
