/** What `cc` needs of the system that it is called on: the host's own, or a machine. */
export interface Disk {
  /** The working directory, as `resolve` would give it. */
  readonly directory: string;
  /** An absolute path with `/` between its names, none of which is `.` or `..`. */
  resolve(folder: string, path: string): string;
  /** Throws a ForkboxError that names the path and the cause. */
  read(path: string): Promise<Uint8Array>;
  isFile(path: string): Promise<boolean>;
  readStandardInput(): Promise<Uint8Array>;
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** Returns the path up to and including its last slash, which is empty for a plain name. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

export function resolvePosix(folder: string, path: string): string {
  const names: string[] = [];
  for (const name of (path.startsWith("/") ? path : `${folder}/${path}`).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

/** Returns `path` relative to `folder`, or undefined if it is not inside that folder. */
export function pathWithin(folder: string, path: string): string | undefined {
  if (path === folder) return ".";
  const prefix = folder.endsWith("/") ? folder : `${folder}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}
