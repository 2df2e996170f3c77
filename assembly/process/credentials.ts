export const ROOT_ID: u32 = 0;

/** Who a process acts as. It never changes, so that processes can share it. */
export class Credentials {
  constructor(
    readonly uid: u32,
    readonly gid: u32,
  ) {}
}
