import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { homeWithPlugin, inProject, pluginLauncher } from "../support/plugin.js";

test("the code in docs/plugin.md runs", () => {
  const { folder, configuration, nu, remove } = homeWithPlugin();
  onTestFinished(remove);
  // The folder stands for a global installation.
  mkdirSync(join(folder, "bin"));
  symlinkSync(inProject("."), join(folder, "bash2nu"));
  symlinkSync(pluginLauncher, join(folder, "bin", "nu_plugin_bash2nu"));
  writeFileSync(join(folder, "bin", "npm"), '#!/bin/sh\necho "$HOME"\n', { mode: 0o755 });
  writeFileSync(join(folder, "deploy.sh"), "echo deployed\n");

  const page = readFileSync(inProject("docs/plugin.md"), "utf8");
  const blocks = Array.from(page.matchAll(/^```nu\n([^]*?)^```/gm), ([, code]) => code);
  const result = nu(['$env.PATH = $env.PATH | prepend ($env.HOME | path join "bin")', ...blocks].join("\n"));
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(folder, "deploy.nu"), "utf8")).toBe('print "deployed"\n');
  expect(readdirSync(join(configuration, "autoload"))).toEqual(readdirSync(inProject("nushell")));
});
