/** Reads the scripts that a command was given. */
import { readFileSync } from "node:fs";
import { decodeSource, InputError } from "../input/decode.js";
import { readScriptFile, readScriptStream } from "../input/read.js";
import { cannot, UserError } from "../user-error.js";

export interface Source {
  /** What diagnostics call it. */
  readonly name: string;
  readonly text: string;
  /** Where it is on disk, if anywhere. */
  readonly path?: string;
}

function cannotRead(path: string, error: unknown): UserError {
  return cannot(`read ${path === "-" ? "stdin" : path}`, error);
}

/** `-` is stdin. */
export async function readBytes(path: string): Promise<Buffer> {
  try {
    if (path !== "-") return readFileSync(path);
    return Buffer.concat((await process.stdin.toArray()) as Buffer[]);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

export async function readSource(path: string): Promise<Source> {
  const origin = path === "-" ? { name: "<stdin>" } : { name: path, path };
  try {
    const bytes = path === "-" ? await readScriptStream(process.stdin) : readScriptFile(path);
    return { ...origin, text: decodeSource(bytes) };
  } catch (error) {
    if (error instanceof InputError) throw new UserError(`${origin.name}: ${error.message}`);
    throw cannotRead(path, error);
  }
}

/** The code of `-c`, or else the files, or else stdin. */
export async function readSources(paths: readonly string[], code: string | undefined): Promise<Source[]> {
  if (code !== undefined && paths.length > 0) throw new UserError("give either -c or files, not both");
  if (code !== undefined) return [{ name: "<code>", text: code }];
  const sources: Source[] = [];
  for (const path of new Set(paths.length > 0 ? paths : ["-"])) sources.push(await readSource(path));
  return sources;
}
