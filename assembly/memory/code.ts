// Charges the budget for the host's compiled form of a module. Address spaces that run the same
// file share one charge.
import { CODE_BYTES_PER_BYTE } from "../abi/host";
import { chargeHost, refundHost } from "./budget";

const byStamp = new Map<f64, Code>();

export class Code {
  private users: i32 = 1;

  private constructor(
    readonly stamp: f64,
    private readonly cost: i64,
  ) {}

  /**
   * Takes a reference to a file's code, and charges for it if this is the first. Call this before
   * the host does any work on the file. Returns null if memory is short.
   */
  static hold(stamp: f64, fileSize: i64): Code | null {
    if (byStamp.has(stamp)) return byStamp.get(stamp).share();
    const code = new Code(stamp, fileSize * CODE_BYTES_PER_BYTE);
    if (!chargeHost(code.cost)) return null;
    byStamp.set(stamp, code);
    return code;
  }

  share(): Code {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users > 0) return;
    byStamp.delete(this.stamp);
    refundHost(this.cost);
  }
}
