import type { ToolRule } from "../../src/engine/tool.js";

export const sedRules: readonly ToolRule[] = [];
