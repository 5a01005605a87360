/** The plugin's process: one JSON message a line, on stdin and stdout. */
import { closeSync } from "node:fs";
import { exitCode } from "../cli/exit-code.js";
import { readManifest } from "../package.js";
import { neutralise } from "../verify/bytes.js";
import { UserError } from "../user-error.js";
import { commands } from "./commands.js";
import type { EngineMessage } from "./protocol.js";
import { Session } from "./session.js";

const ENCODING = "json";
const STDERR = 2;

/** Only a newline ends a message: its strings may hold the other characters that `readline` splits at. */
async function* linesOf(stream: NodeJS.ReadStream): AsyncGenerator<string[]> {
  let unfinished = "";
  for await (const chunk of stream.setEncoding("utf8")) {
    const [first = "", ...others] = (chunk as string).split("\n");
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? "";
    yield lines;
  }
}

function parseMessage(line: string): EngineMessage | "Goodbye" {
  try {
    return JSON.parse(line) as EngineMessage | "Goodbye";
  } catch {
    throw new UserError(`this message is not JSON: ${line.slice(0, 80)}`);
  }
}

async function serve(): Promise<void> {
  if (process.argv.slice(2).join(" ") !== "--stdio") {
    throw new UserError(`this is a plugin that Nushell starts: run \`plugin add ${process.argv[1]}\` there`);
  }
  const { stdin, stdout } = process;
  const manifest = readManifest();
  const nushell = manifest.optionalDependencies["@nushell/linux-x64"] ?? "";
  // At exit Node puts any terminal that it still has open back into the mode that it found. Nushell stops
  // an idle plugin while its prompt needs another mode, and would no longer get keys.
  process.on("exit", () => closeSync(STDERR));
  stdout.on("error", () => process.exit());
  stdout.write(String.fromCharCode(ENCODING.length) + ENCODING);
  const session = new Session(
    { version: manifest.version, nushell, commands },
    (message) => stdout.write(`${JSON.stringify(message)}\n`),
    () => stdout.write("", () => process.exit()),
  );
  for await (const lines of linesOf(stdin)) {
    // One write acknowledges a whole batch of a stream's items.
    stdout.cork();
    try {
      for (const line of lines) if (line.trim() !== "") session.receive(parseMessage(line));
    } finally {
      stdout.uncork();
    }
  }
}

void serve().catch((error: unknown) => {
  const message =
    error instanceof UserError ? error.message : `cannot follow Nushell's message: ${String(error)}`;
  process.stderr.write(`nu_plugin_bash2nu: ${neutralise(message)}\n`);
  process.exitCode = exitCode.unusable;
});
