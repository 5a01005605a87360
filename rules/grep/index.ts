import type { ToolRule } from "../../src/engine/tool.js";

export const grepRules: readonly ToolRule[] = [];
