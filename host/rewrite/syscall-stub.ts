/**
 * Guest code makes a system call through a stub, which passes the fuel to the kernel in a global
 * and reads it back afterwards.
 *
 * If the fuel comes back negative, the stub saves a frame whose first word is the call's result.
 * The kernel may replace that word, as fork does. If the word is still PENDING when the frame is
 * resumed, the stub makes the call again.
 */
import { PENDING } from "../abi/constants/host.ts";
import { I32, Op } from "./binary/opcodes.ts";
import { Writer } from "./binary/writer.ts";
import { type ModuleBuilder, withFuel } from "./builder.ts";
import { SYSCALL_COST } from "./fuel.ts";
import { IN_GUEST, RuntimeGlobal } from "./runtime.ts";
import { FRAME, getWords, putWords, RESULTS, saveFrame, variablesFrom } from "./words.ts";

export function addSyscallStub(builder: ModuleBuilder, index: number, twin: number): void {
  const signature = builder.source.signatures[index]!;
  const hasResult = signature.results.length > 0;
  const args = variablesFrom(0, signature.params);
  const fuel = args.length;
  const result = { index: fuel + 1, type: I32 };
  const frame = [result, ...args];
  builder.countCommonSites(1);
  const pushArgs = (out: Writer): void => {
    for (const arg of args) out.op(Op.localGet, arg.index);
  };

  const stub = new Writer();
  stub.op(Op.localGet, fuel).op(Op.globalSet, RuntimeGlobal.kernelFuel);
  pushArgs(stub);
  stub.op(Op.call, builder.syscalls.get(index)).op(Op.localSet, result.index);
  stub.op(Op.globalGet, RuntimeGlobal.kernelFuel).constant(SYSCALL_COST).op(Op.i32Sub);
  stub.constant(IN_GUEST).op(Op.globalSet, RuntimeGlobal.kernelFuel);
  stub.op(Op.localTee, fuel).isNegative().open(Op.if);
  saveFrame(builder, stub, twin, 0, frame);
  stub.op(Op.end);
  if (hasResult) stub.op(Op.localGet, result.index);
  stub.op(Op.localGet, fuel);
  builder.addBody(withFuel(signature), [I32], stub);

  const resume = new Writer();
  getWords(builder, resume, FRAME, frame);
  resume.op(Op.localGet, result.index).constant(PENDING).op(Op.i32Eq).open(Op.if);
  pushArgs(resume);
  resume.op(Op.globalGet, RuntimeGlobal.fuel).op(Op.call, builder.functionIndex(index));
  resume.op(Op.globalSet, RuntimeGlobal.fuel);
  if (hasResult) resume.op(Op.localSet, result.index);
  builder.callKernel(resume.op(Op.localGet, result.index), "endRetry").op(Op.end);
  putWords(builder, resume, RESULTS, [result]);
  builder.addTwin(twin, [...signature.params, I32, I32], resume);
}
