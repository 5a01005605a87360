import type { ToolRule } from "../../src/engine/tool.js";

export const dataRules: readonly ToolRule[] = [];
