import type { ToolRule } from "../../src/engine/tool.js";
import { curl } from "./curl.js";
import { jq } from "./jq.js";
import { wget } from "./wget.js";

export const dataRules: readonly ToolRule[] = [jq, curl, wget];
