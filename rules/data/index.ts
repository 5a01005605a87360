import type { ToolRule } from "../../src/engine/tool.js";
import { curl, http } from "./curl.js";
import { jq, jqPipeline } from "./jq.js";

export const dataRules: readonly ToolRule[] = [jqPipeline, jq, http, curl];
