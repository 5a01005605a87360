import type { ToolRule } from "../../src/engine/tool.js";

export const awkRules: readonly ToolRule[] = [];
