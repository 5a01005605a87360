import type { ToolRule } from "../../src/engine/tool.js";
import { date } from "./date.js";
import { mkdir } from "./mkdir.js";
import { mktemp } from "./mktemp.js";
import { basename, dirname } from "./names.js";
import { pwd, realpath } from "./realpath.js";
import { rm } from "./rm.js";
import { sleep } from "./sleep.js";
import { printenv, uname, which, whoami } from "./system.js";
import { touch } from "./touch.js";
import { cp, mv } from "./transfer.js";

export const filesRules: readonly ToolRule[] = [
  mkdir,
  rm,
  cp,
  mv,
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
  printenv,
];
