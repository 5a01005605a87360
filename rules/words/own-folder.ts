/** The idiom by which a script finds the folder that it is in. */
import { levelsAboveScript } from "../../src/analysis/paths.js";
import { type Context, viewpointOf } from "../../src/engine/context.js";
import { traced } from "../../src/engine/dispatch.js";
import { textValue, type Value } from "../../src/engine/value.js";
import { sourceOf } from "../../src/model/outline.js";
import { GIVEN_PATH } from "../../src/model/traits.js";
import { nu } from "../../src/nu/template.js";
import type { CommandSubstitution } from "../../src/syntax/bash/ast.js";

export function ownFolder(part: CommandSubstitution, context: Context): Value | undefined {
  const levels = levelsAboveScript(part, viewpointOf(context));
  if (levels === undefined) return undefined;
  const source = sourceOf(context, part);
  const up = levels > 0 && nu`path join ${Array(levels).fill("..").join("/")}`;
  const isPhysical = /\s-P\b/.test(source);
  const logical = (!isPhysical || (levels > 0 && !/cd\s+-P/.test(source))) && nu`path expand --no-symlink`;
  const expr = nu`$env.FILE_PWD | ${up} | ${logical} | ${isPhysical && nu`path expand`}`;
  return textValue(traced(expr, context), GIVEN_PATH);
}
