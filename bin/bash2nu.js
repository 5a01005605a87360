#!/usr/bin/env node
const { statSync } = require("node:fs");

/** From about this many bytes, a script needs so much of the translator that loading all at once is faster. */
const LONG = 2000;

function isLong(word, index, words) {
  if (word.startsWith("-") || words[index - 1] === "-c") return word.length >= LONG;
  try {
    const found = statSync(word, { throwIfNoEntry: false });
    return found?.isDirectory() || found?.size >= LONG;
  } catch {
    return false;
  }
}

require("./launch.js").launch(process.argv.slice(2).some(isLong) ? "cli" : "short");
