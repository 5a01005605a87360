import type { ToolRule } from "../../src/engine/tool.js";
import { sedInPlace } from "./in-place.js";
import { sedLoop } from "./loop.js";
import { sedPipeline } from "./pipeline.js";
import { sedString } from "./string.js";

/** The plainest form comes first. */
export const sedRules: readonly ToolRule[] = [sedInPlace, sedString, sedPipeline, sedLoop];
