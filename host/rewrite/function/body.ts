/** Writes the body of a function: the copy that ordinary calls enter, unlike its twin. */
import { SUSPENDING } from "../../abi/constants/host.ts";
import { Op } from "../binary/opcodes.ts";
import { withFuel } from "../builder.ts";
import { pushZero } from "../words.ts";
import { Emitter, type TailCall } from "./emitter.ts";

/** The body of a function that may suspend. */
export class CheckedBody extends Emitter {
  write(): void {
    const { signature, locals, fuel, steps, sites, deposit } = this.lowered;
    const entry = sites[0]!;
    this.open(Op.block, this.suspended);
    this.charge(entry.cost + deposit);
    this.suspendIf(entry);
    this.emitSteps(0, steps.length);
    this.close();
    for (const type of signature.results) pushZero(this.out, type);
    this.out.constant(SUSPENDING);
    this.builder.addBody(withFuel(signature), locals.slice(fuel + 1), this.out);
  }

  protected return(): void {
    this.#pushRefundedFuel();
    this.out.op(Op.return);
  }

  protected tailCall(step: TailCall): void {
    this.#pushRefundedFuel();
    this.call(step, Op.returnCall, Op.returnCallIndirect);
  }

  #pushRefundedFuel(): void {
    this.out.op(Op.localGet, this.lowered.fuel).constant(this.lowered.deposit).op(Op.i32Add);
  }
}

/**
 * The body of a short function that has no loops and calls only other unchecked functions. It has
 * no fuel checks: its callers pay its cost.
 */
export class UncheckedBody extends Emitter {
  write(): void {
    const { signature, locals, fuel, steps } = this.lowered;
    this.emitSteps(0, steps.length);
    this.builder.addBody(signature, locals.slice(fuel), this.out);
  }

  protected return(): void {
    this.out.op(Op.return);
  }

  protected tailCall(): void {
    throw new Error("the survey let a tail call go unchecked");
  }
}
