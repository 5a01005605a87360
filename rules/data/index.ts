import type { ToolRule } from "../../src/engine/tool.js";
import { curl } from "./curl.js";
import { jq } from "./jq.js";

export const dataRules: readonly ToolRule[] = [jq, curl];
