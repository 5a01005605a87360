import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { NU } from "./nu.js";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const pluginLauncher = inProject("bin/nu_plugin_bash2nu.js");

/** A home folder in which the bundled Nushell has added the plugin. Call `remove` when done. */
export function homeWithPlugin(launcher = pluginLauncher, nushell = NU) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "bash2nu-test-")));
  const configuration = join(folder, "config", "nushell");
  mkdirSync(configuration, { recursive: true });
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    XDG_CONFIG_HOME: join(folder, "config"),
    NO_COLOR: "1",
    LANG: "C.UTF-8",
  };
  const nu = (code) => {
    writeFileSync(join(folder, "script.nu"), code);
    return spawnSync(nushell, ["--no-std-lib", "script.nu"], {
      cwd: folder,
      env,
      encoding: "utf8",
      timeout: 100_000,
    });
  };
  const added = nu(`plugin add ${JSON.stringify(launcher)}`);
  if (added.status !== 0) throw new Error(`plugin add failed:\n${added.stderr}`);
  return {
    folder,
    configuration,
    env,
    nu,
    /** The value of some code. */
    evaluate(code) {
      const { stdout, stderr, status } = nu(`do {\n${code}\n} | to json`);
      if (status !== 0) throw new Error(`Nushell failed:\n${stderr}`);
      return JSON.parse(stdout);
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
