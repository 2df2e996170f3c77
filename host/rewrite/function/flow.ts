import { Op } from "../binary/opcodes.ts";
import type { Signature } from "../binary/types.ts";
import { checkFunctionSize } from "../builder.ts";
import { passCost } from "../fuel.ts";
import { LIMITS } from "../limits.ts";
import { checkLimit } from "../refuse.ts";
import type { Variable } from "../words.ts";
import type { Operands } from "./operands.ts";
import { Label, Site, type SiteKind, type Step } from "./steps.ts";

interface Scope {
  readonly kind: "block" | "loop" | "if";
  readonly label: Label;
  readonly signature: Signature;
  /** The number of operands that were on the stack beneath the block's own. */
  readonly height: number;
  /** For a loop: the cost so far of the code around it. */
  readonly outerCost: number;
}

/** Turns a function's control flow into steps, whose blocks take and leave no operands. */
export class Flow {
  readonly steps: Step[] = [];
  readonly sites: Site[];
  /** The position of the instruction that is being lowered. */
  position = 0;
  /**
   * Numbers the current stretch of straight-line code. Sites that only some variants have do not
   * end a stretch, so all variants divide the code alike.
   */
  stretch = 0;
  /** False in dead code, between an unconditional jump and the next label. */
  reachable = true;
  /** Instructions so far in the innermost loop, or outside all loops. */
  cost = 0;
  readonly #operands: Operands;
  readonly #scopes: Scope[] = [];
  readonly #isCommon: boolean;
  #codeStart = 0;
  #firstAccess = 0;

  /** `isCommon` says whether every variant has fuel checks in this function. */
  constructor(operands: Operands, isCommon: boolean) {
    this.#isCommon = isCommon;
    this.sites = [new Site("entry", 0, isCommon, [])];
    this.#operands = operands;
  }

  get nesting(): number {
    return this.#scopes.length;
  }

  open(kind: Scope["kind"], signature: Signature): void {
    const operands = this.#operands;
    const { params } = signature;
    if (kind === "if") operands.takeAlone(1);
    else operands.spill();
    const label = new Label();
    const height = operands.types.length - params.length;
    this.#scopes.push({ kind, label, signature, height, outerCost: this.cost });
    checkLimit("nested blocks", this.nesting, LIMITS.nesting);
    if (kind === "loop") operands.send(params.length, 0);
    this.#add({ kind, label });
    if (kind !== "loop") return;
    label.head = this.#newSite("loop", true, [], this.nesting - 1);
    this.cost = 0;
    operands.reset(height, []);
    operands.receive(params);
  }

  else(): void {
    const { label, signature, height } = this.#scopes.at(-1)!;
    this.#fallThrough(signature);
    label.hasElse = true;
    this.#add({ kind: "else", label });
    this.#operands.reset(height, signature.params);
  }

  end(): void {
    const { kind, label, signature, height, outerCost } = this.#scopes.at(-1)!;
    // An `if` without an `else` passes its parameters on as results.
    if (kind === "if" && !label.hasElse && signature.results.length > 0) this.else();
    this.#fallThrough(signature);
    this.#add({ kind: "end", label });
    label.endsAt = this.steps.length - 1;
    this.#scopes.pop();
    if (label.head) {
      label.head.cost = passCost(this.cost);
      this.cost = outerCost;
    }
    this.#operands.reset(height, []);
    this.#operands.receive(signature.results);
  }

  branch(depth: number): void {
    this.leave({ kind: "branch", label: this.#sendTo(depth, 0) });
  }

  branchIf(depth: number): void {
    const label = this.#sendTo(depth, 1);
    this.#operands.take(1);
    this.#add({ kind: "branchIf", label });
  }

  branchTable(depths: readonly number[]): void {
    this.#sendTo(depths[0]!, 1);
    this.#operands.take(1);
    this.leave({ kind: "branchTable", labels: depths.map((depth) => this.#scope(depth).label) });
  }

  /** Suspends here if the condition just written holds. All operands must be spilled. */
  site(kind: SiteKind, isCommon = true, results: readonly Variable[] = []): void {
    this.#add({ kind: "site", site: this.#newSite(kind, isCommon, results, this.nesting) });
  }

  /** Takes a cost from the fuel, and suspends if that runs out. All operands must be spilled. */
  charge(kind: SiteKind, pushCost: () => void): void {
    const { out, fuel } = this.#operands;
    out.op(Op.localGet, fuel);
    pushCost();
    out.op(Op.i32Sub).op(Op.localTee, fuel).isNegative();
    this.site(kind, kind !== "stop");
  }

  /** Adds a step that never falls through, such as a jump or a return. */
  leave(step: Step): void {
    this.#add(step);
    this.reachable = false;
  }

  #scope(depth: number): Scope {
    return this.#scopes[this.nesting - 1 - depth]!;
  }

  #sendTo(depth: number, above: number): Label {
    const { kind, label, signature } = this.#scope(depth);
    this.#operands.send((kind === "loop" ? signature.params : signature.results).length, above);
    return label;
  }

  #fallThrough(signature: Signature): void {
    if (this.reachable) this.#operands.send(signature.results.length, 0);
    this.reachable = true;
  }

  #newSite(
    kind: SiteKind,
    isCommon: boolean,
    results: readonly Variable[],
    enclosingScopes: number,
  ): Site {
    for (let i = enclosingScopes - 1; i >= 0 && !this.#scopes[i]!.label.containsSite; i--) {
      this.#scopes[i]!.label.containsSite = true;
    }
    const site = new Site(kind, this.position, isCommon && this.#isCommon, results);
    checkLimit("calls and loops in one function", this.sites.push(site), LIMITS.sites);
    return site;
  }

  #add(step: Step): void {
    const end = this.#operands.out.length;
    checkFunctionSize(end);
    const endAccess = this.#operands.accesses.length;
    const start = this.#codeStart;
    if (end > start) {
      this.steps.push({ kind: "code", start, end, firstAccess: this.#firstAccess, endAccess });
    }
    this.#codeStart = end;
    this.#firstAccess = endAccess;
    this.steps.push(step);
    if (step.kind !== "site" || step.site.isCommon) this.stretch++;
  }
}
