/** Has Nushell parse and compile programs without running them. */
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { TracedTranslation } from "../library/translate.js";
import type { Diagnostic } from "../types.js";
import { cleanUpLater, withTemporaryFolder } from "./cleanup.js";
import { type NuError, nuErrors, responsibleSpan } from "./nu-report.js";
import { type Nushell, versionDoubt } from "./nushell.js";
import { attempt, cannot, UserError } from "../user-error.js";

export interface NuProgram {
  readonly code: string;
  readonly module?: boolean;
  /** A relative path below the batch's folder, for programs that `source` or `use` each other. */
  readonly path?: string | undefined;
  /** It is checked only as a part of the programs that load it. */
  readonly isLibrary?: boolean | undefined;
}

interface WrittenProgram extends NuProgram {
  readonly path: string;
}

const driverName = "bash2nu-check.nu";
const passed = "checked";
/** The time that Nushell takes grows with the square of the files that one process loads. */
const batchSize = 25;

/**
 * Loads each program inside a command that nothing calls. `--ide-check` and `nu-check` would be
 * simpler, but they miss compile errors such as a `break` inside a closure.
 */
function driverFor(programs: readonly WrittenProgram[]): string {
  const loaders = programs.map(
    ({ path, module }, index) =>
      `def never-${index} [] { ${module ? "use" : "source"} ${JSON.stringify(path)} }`,
  );
  return [...loaders, `print ${passed}`].join("\n");
}

/** Resolves to Nushell's first complaint, or to nothing when every program is sound. */
function firstError(
  nu: string,
  folder: string,
  programs: readonly WrittenProgram[],
): Promise<NuError | undefined> {
  writeFileSync(join(folder, driverName), driverFor(programs));
  const needsLibrary = programs.some(({ code }) => /\bstd\b/.test(code));
  const flags = ["--no-config-file", ...(needsLibrary ? [] : ["--no-std-lib"]), driverName];
  const options = { cwd: folder, env: { HOME: folder, NO_COLOR: "1" }, maxBuffer: 2 ** 28, timeout: 300_000 };
  return new Promise((settle, reject) => {
    const child = execFile(nu, flags, options, (failure, stdout, stderr) => {
      stop();
      if (!failure && stdout.trim() === passed) return settle(undefined);
      const [error] = nuErrors(stderr);
      if (error) return settle(error);
      if (typeof failure?.code === "string") return reject(cannot(`run Nushell at ${nu}`, failure));
      reject(new UserError(`${nu} did not answer as Nushell does${stderr ? `: ${stderr.trim()}` : ""}`));
    });
    const stop = cleanUpLater(() => child.kill());
    child.stdin?.end();
  });
}

function writeProgram(folder: string, program: NuProgram, index: number): WrittenProgram {
  const path = program.path ?? `program-${index}.nu`;
  attempt(`write to ${folder}`, () => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), program.code);
  });
  return { ...program, path };
}

/** Gives each program's first error. A batch of sound programs shares one Nushell process; each faulty one costs another. */
export async function checkPrograms(
  nu: string,
  programs: readonly NuProgram[],
): Promise<(NuError | undefined)[]> {
  if (programs.length === 0) return [];
  return withTemporaryFolder(async (folder) => {
    const written = programs.map((program, index) => writeProgram(folder, program, index));
    const errors = new Map<WrittenProgram, NuError>();

    async function check(batch: readonly WrittenProgram[]): Promise<void> {
      const error = batch.length > 0 && (await firstError(nu, folder, batch));
      if (!error) return;
      const file = error.place && resolve(folder, error.place.file);
      const culprit = batch.find(({ path }) => join(folder, path) === file);
      if (culprit) {
        errors.set(culprit, error);
        return check(batch.filter((program) => program !== culprit));
      }
      // The report points outside the batch, so halve it until one program is left.
      if (batch.length === 1 && batch[0]) return void errors.set(batch[0], { message: error.message });
      await check(batch.slice(0, batch.length >> 1));
      await check(batch.slice(batch.length >> 1));
    }

    const scripts = written.filter(({ isLibrary }) => !isLibrary);
    for (let start = 0; start < scripts.length; start += batchSize)
      await check(scripts.slice(start, start + batchSize));
    return written.map((program) => errors.get(program));
  });
}

/** Reports a failed check at the bash behind it. It is our own fault, unless the release of Nushell explains it. */
export function checkDiagnostic(
  translation: TracedTranslation,
  { message, place }: NuError,
  nushell: Nushell,
): Diagnostic {
  const top = { line: 1, column: 1, offset: 0 };
  const where = place ? ` at line ${place.line} of the output` : "";
  const rejection = `rejects the translation${where} (${message})`;
  const doubt = versionDoubt(nushell);
  return {
    severity: "error",
    rule: "check",
    message: doubt
      ? `Nushell ${nushell.version} ${rejection}: ${doubt}`
      : `this is a bug in bash2nu: Nushell ${rejection}`,
    span: (place && responsibleSpan(translation, place)) ?? { start: top, end: top },
  };
}
