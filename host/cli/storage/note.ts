// Our own data in an archive. It is kept in pax comments, which every other reader ignores.
import { damaged } from "./tar/header.ts";

/** Version 2 adds sparse files and paths longer than PATH_MAX. docs/files.md has the format. */
export const LATEST_VERSION = 2;
const MARK = "forkbox ";

export interface Note {
  readonly version?: number;
  /** The entry's true names, for readers of version 1, which take those in the header for UTF-8. */
  readonly name?: string;
  readonly linkname?: string;
}

export function formatNote(note: Note): string {
  return MARK + JSON.stringify(note);
}

/** Undefined if the comment is somebody else's. */
export function parseNote(comment: string): Note | undefined {
  if (!comment.startsWith(`${MARK}{`)) return undefined;
  const { version = 1, name, linkname } = parseObject(comment.slice(MARK.length));
  if (typeof version !== "number") throw badNote();
  if (version > LATEST_VERSION) {
    throw new Error(`it has version ${version}, which needs a newer forkbox`);
  }
  return { version, name: checkName(name), linkname: checkName(linkname) };
}

function parseObject(json: string): Record<string, unknown> {
  try {
    return JSON.parse(json);
  } catch {
    throw badNote();
  }
}

function checkName(name: unknown): string | undefined {
  if (name !== undefined && typeof name !== "string") throw badNote();
  return name;
}

function badNote(): Error {
  return damaged("a comment of forkbox cannot be read");
}
