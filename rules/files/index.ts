import type { ToolRule } from "../../src/engine/tool.js";

export const filesRules: readonly ToolRule[] = [];
