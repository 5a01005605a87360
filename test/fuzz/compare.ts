import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { translateTraced } from "../../src/library/translate.js";
import { NU } from "../support/nu.js";
import { scenario } from "./generate.js";

/** These warn of what loaded code could do beyond the assignments that the generator puts in it. */
const LOADING_RULES = ["builtin/source-import", "builtin/eval-import"];

/**
 * Runs each folder's script with a pipe for its output, as Node cannot. Starting processes is most of a long run's
 * cost, so one shell starts them all, and loads Nushell's library only for `pwd`.
 */
const RUN_ALL = `
ulimit -t 20
for folder in "$PWD"/*; do
  cd "$folder/work"
  case $folder in
    *.bash) command=(bash) ;;
    *.std) command=(timeout 60 "$NU" -n) ;;
    *) command=(timeout 60 "$NU" -n --no-std-lib) ;;
  esac
  "\${command[@]}" ../script "$@" < /dev/null 2>> ../stderr | cat > ../stdout
  echo "\${PIPESTATUS[0]}" > ../status
done`;

/** Bash starts its own messages with their place, and `2>&1` can bring one into the output. */
const PLACE_IN_MESSAGE = /\.\.?\/(script|lib\d+\.sh): line \d+: /g;

function prepare(folder, script, libraries) {
  for (const [name, content] of Object.entries({ ...scenario.files, ...libraries })) {
    const path = join(folder, "work", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  writeFileSync(join(folder, "script"), script);
  return folder;
}

function seenIn(folder) {
  const read = (...path) => readFileSync(join(...path), "latin1");
  const files = readdirSync(join(folder, "work"), { recursive: true, withFileTypes: true }).map((entry) => {
    const path = join(entry.parentPath ?? entry.path, entry.name);
    return [path.slice(folder.length), entry.isFile() ? read(path) : entry.isDirectory()];
  });
  return {
    stdout: read(folder, "stdout").replaceAll(folder, "").replace(PLACE_IN_MESSAGE, ""),
    status: Number(read(folder, "status")),
    files: Object.fromEntries(files),
  };
}

/** Gives nothing if the translation warns that it can differ. */
async function translation({ script, libraries }) {
  const readFile = (path) => libraries[path.replace(/^\.\//, "")];
  const { code, diagnostics } = await translateTraced(script, { readFile });
  const warns = diagnostics.some(
    ({ severity, rule }) => severity !== "note" && !LOADING_RULES.includes(rule),
  );
  return warns ? undefined : code;
}

/** Runs generated programs in both shells. Those whose translation has a warning are left out. */
export async function comparePrograms(programs) {
  const top = mkdtempSync(join(existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), "bash2nu-test-"));
  try {
    const runs = [];
    for (const [index, program] of programs.entries()) {
      const code = await translation(program);
      if (code === undefined) continue;
      const original = prepare(join(top, `${index}.bash`), program.script, program.libraries);
      const kind = /\bpwd\b/.test(code) ? "std" : "nu";
      const translated = prepare(join(top, `${index}.${kind}`), code, program.libraries);
      runs.push({ program, code, original, translated });
    }
    const env = { PATH: process.env.PATH, HOME: "/nonexistent", LC_ALL: "C.UTF-8", TZ: "UTC", NU };
    if (runs.length > 0) spawnSync("bash", ["-c", RUN_ALL, "bash", ...scenario.args], { cwd: top, env });
    return runs.map(({ program, code, original, translated }) => ({
      program,
      want: seenIn(original),
      got: seenIn(translated),
      report: `${program.script}\n--- sources\n${JSON.stringify(program.libraries)}\n--- became\n${code}\n--- stderr\n${readFileSync(join(translated, "stderr"), "utf8")}`,
    }));
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}
