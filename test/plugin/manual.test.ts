import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { homeWithPlugin, inProject } from "../support/plugin.js";

test.each([
  ["a checkout", "= pwd"],
  ["a global installation", "npm root"],
])("the code in docs/plugin.md runs from %s", (_name, choice) => {
  const { folder, configuration, nu, remove } = homeWithPlugin();
  onTestFinished(remove);
  // The folder stands for a global installation.
  mkdirSync(join(folder, "bin"));
  symlinkSync(inProject("."), join(folder, "bash2nu"));
  writeFileSync(join(folder, "bin", "npm"), '#!/bin/sh\necho "$HOME"\n', { mode: 0o755 });
  writeFileSync(join(folder, "deploy.sh"), "echo deployed\n");

  const page = readFileSync(inProject("docs/plugin.md"), "utf8");
  const blocks = Array.from(page.matchAll(/^```nu\n([^]*?)^```/gm), ([, code]) => code);
  const naming = blocks.find((code) => code.includes(choice));
  const others = blocks.filter((code) => !code.startsWith("let package"));
  const path = '$env.PATH = $env.PATH | prepend ($env.HOME | path join "bin")';
  const result = nu([path, "cd bash2nu", naming, "cd", ...others].join("\n"));
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(folder, "deploy.nu"), "utf8")).toContain('print "deployed"\n');
  expect(readdirSync(join(configuration, "autoload"))).toEqual(readdirSync(inProject("nushell")));
});
