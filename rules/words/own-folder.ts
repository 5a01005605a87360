/** The idiom by which a script finds the folder that it is in. */
import type { CommandSubstitution } from "../../src/bash/ast.js";
import { type Context, sourceOf } from "../../src/engine/context.js";
import { traced } from "../../src/engine/dispatch.js";
import { GIVEN_PATH, textValue, type Value } from "../../src/engine/value.js";
import { nu } from "../../src/nu/template.js";
import { levelsAboveScript } from "../project/paths.js";

export function ownFolder(part: CommandSubstitution, context: Context): Value | undefined {
  const { options, outline } = context.program;
  const isPlain = !options.module && !context.range.within && !outline.functions.has("cd");
  const levels = isPlain ? levelsAboveScript(part, context) : undefined;
  if (levels === undefined) return undefined;
  const source = sourceOf(context, part);
  const up = levels > 0 && nu`path join ${Array(levels).fill("..").join("/")}`;
  const isPhysical = /\s-P\b/.test(source);
  const logical = (!isPhysical || (levels > 0 && !/cd\s+-P/.test(source))) && nu`path expand --no-symlink`;
  const expr = nu`$env.FILE_PWD | ${up} | ${logical} | ${isPhysical && nu`path expand`}`;
  return textValue(traced(expr, context), GIVEN_PATH);
}
