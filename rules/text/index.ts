import type { ToolRule } from "../../src/engine/tool.js";
import { echo } from "../printf/echo.js";
import { printf } from "../printf/printf.js";
import { base64 } from "./base64.js";
import { cat } from "./cat.js";
import { checksum } from "./checksum.js";
import { comm } from "./comm.js";
import { cut } from "./cut.js";
import { expr } from "./expr.js";
import { head, tail } from "./head-tail.js";
import { join } from "./join.js";
import { nl } from "./nl.js";
import { paste } from "./paste.js";
import { rev } from "./rev.js";
import { seq } from "./seq.js";
import { shuf } from "./shuf.js";
import { sort } from "./sort.js";
import { onTable } from "./tables.js";
import { tac } from "./tac.js";
import { tee } from "./tee.js";
import { tr } from "./tr.js";
import { uniq } from "./uniq.js";
import { wc } from "./wc.js";
import { yes } from "./yes.js";

export const textRules: readonly ToolRule[] = [
  onTable,
  echo,
  printf,
  base64,
  cat,
  checksum,
  comm,
  cut,
  expr,
  head,
  tail,
  join,
  nl,
  paste,
  rev,
  seq,
  shuf,
  sort,
  tac,
  tee,
  tr,
  uniq,
  wc,
  yes,
];
