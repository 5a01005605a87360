import type { ToolRule } from "../../src/engine/tool.js";

export const textRules: readonly ToolRule[] = [];
