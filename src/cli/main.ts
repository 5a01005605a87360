import { cannot, errorCode, UserError } from "../user-error.js";
import { neutralise } from "../verify/bytes.js";
import { convert } from "./actions/convert.js";
import { exitCode } from "./exit-code.js";
import { oneLinerOptions } from "./one-liner.js";
import { runProgram } from "./program.js";
import { onStreamError } from "./streams.js";

/** The status of a program that SIGPIPE ended. */
const closedPipeStatus = 141;

function messageOf(error: unknown): string {
  if (error instanceof UserError) return error.message;
  return error instanceof RangeError && error.message.startsWith("WebAssembly")
    ? "the parser cannot reserve its 10 GB of address space: under `ulimit -v`, set NODE_OPTIONS=--disable-wasm-trap-handler"
    : `this is a bug in bash2nu: ${String(error)}`;
}

function fail(error: unknown): void {
  const message = messageOf(error);
  process.stderr.write(`error: ${neutralise(message)}\n`);
  if (process.env.BASH2NU_DEBUG) console.error(error);
  process.exitCode = exitCode.unusable;
}

onStreamError("stderr", () => undefined);
onStreamError("stdout", (error) => {
  if (errorCode(error) === "EPIPE") process.exit(closedPipeStatus);
  fail(cannot("write to stdout", error));
  process.exit();
});

async function main(): Promise<void> {
  const options = oneLinerOptions(process.argv.slice(2));
  if (options) process.exitCode = await convert([], options);
  else await runProgram();
}

main().catch(fail);
