import { expect, onTestFinished, test } from "vitest";
import { nuOutput } from "../support/nu.js";
import { homeWithPlugin, inProject } from "../support/plugin.js";

const load = `source ${JSON.stringify(inProject("nushell/bash2nu-completions.nu"))}`;

test("Nushell completes commands, options, choices, rules and files", () => {
  const expected = {
    "bash2nu ve": ["verify"],
    "bash2nu help ex": ["explain"],
    "bash2nu --str": ["--structured", "--strict"],
    "bash2nu --vers": ["--version"],
    "bash2nu verify a.sh --fi": ["--fixture"],
    "bash2nu corpus --reporter j": ["json", "junit"],
    "bash2nu explain --format h": ["html"],
    "bash2nu explain text/cu": ["text/cut"],
    "bash2nu scr": ["script.nu"],
    "bash2nu verify --against scr": ["script.nu"],
    "bash2nu verify a.sh -- --fi": [],
  };
  const lines = JSON.stringify(Object.keys(expected));
  const output = nuOutput(
    `${load}\n${lines} | each {|line| [$line ($line | commandline complete)] } | to json`,
  );
  expect(Object.fromEntries(JSON.parse(output))).toEqual(expected);
});

test("they leave the plugin's commands and the program's arguments as they are", () => {
  const { nu, remove } = homeWithPlugin();
  onTestFinished(remove);
  const { stdout } = nu(`${load}
    mkdir bin; "#!/bin/sh\\necho \\"$@\\"\\n" | save bin/bash2nu; ^chmod +x bin/bash2nu
    $env.PATH = $env.PATH | prepend ($env.PWD | path join bin)
    print (bash2nu rules | columns | first)
    bash2nu *.nu 007 1kb --help`);
  expect(stdout).toBe("id\nscript.nu 007 1kb --help\n");
});
