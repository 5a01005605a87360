// Runs the bundle from stdin, whose functions add their names to `ran`, and writes those to descriptor 3.
const { readFileSync, writeFileSync } = require("node:fs");
const { compileFunction } = require("node:vm");
const { hostFor } = require("../../bin/launch.js");
const { common, play, runsOf } = require("./training.cjs");

const bundle = compileFunction(readFileSync(0, "utf8"), ["host", "require", "ran"]);

const ran = new Set();
play(runsOf(common), () => bundle(hostFor("cli"), require, ran)).then(() =>
  writeFileSync(3, JSON.stringify([...ran])),
);
