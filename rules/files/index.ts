import type { ToolRule } from "../../src/engine/tool.js";
import { copy, move, remove } from "./changes.js";
import { date } from "./date.js";
import { find } from "./find/find.js";
import { findGlob } from "./find/plain.js";
import { ls } from "./ls.js";
import { mkdir } from "./mkdir.js";
import { mktemp } from "./mktemp.js";
import { basename, dirname } from "./names.js";
import { pwd, realpath } from "./realpath.js";
import { sleep } from "./sleep.js";
import { nproc, printenv, uname, which, whoami } from "./system.js";
import { df, du, env, free, lsTable, ps } from "./tables.js";
import { touch } from "./touch.js";
import { xargsSpread } from "./xargs-plain.js";
import { xargs } from "./xargs.js";

export const filesRules: readonly ToolRule[] = [
  remove,
  copy,
  move,
  nproc,
  mkdir,
  touch,
  mktemp,
  basename,
  dirname,
  realpath,
  pwd,
  date,
  sleep,
  uname,
  whoami,
  which,
  env,
  free,
  printenv,
  findGlob,
  find,
  xargsSpread,
  xargs,
  lsTable,
  ls,
  du,
  df,
  ps,
];
