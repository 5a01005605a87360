import type { ToolRule } from "../../src/engine/tool.js";
import { echo } from "../printf/echo.js";
import { printf } from "../printf/printf.js";

export const textRules: readonly ToolRule[] = [echo, printf];
