import { ROOT_ID } from "../abi/process";

/** A process's user and group ids. Processes share this object, so change only a new copy. */
export class Credentials {
  effectiveUid: u32;
  savedUid: u32;
  effectiveGid: u32;
  savedGid: u32;
  groups: u32[] = [];

  constructor(
    public uid: u32,
    public gid: u32,
  ) {
    this.effectiveUid = uid;
    this.savedUid = uid;
    this.effectiveGid = gid;
    this.savedGid = gid;
  }

  get isSuperUser(): bool {
    return this.effectiveUid === ROOT_ID;
  }

  isInGroup(gid: u32): bool {
    return gid === this.effectiveGid || this.groups.includes(gid);
  }

  copy(): Credentials {
    const copy = new Credentials(this.uid, this.gid);
    copy.effectiveUid = this.effectiveUid;
    copy.savedUid = this.savedUid;
    copy.effectiveGid = this.effectiveGid;
    copy.savedGid = this.savedGid;
    copy.groups = this.groups;
    return copy;
  }
}
