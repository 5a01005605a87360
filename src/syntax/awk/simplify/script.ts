/** From a parsed program to steps whose reads are marked and whose types are known. */
import { markScript } from "../assignments.js";
import type { Block, Program } from "../ast.js";
import { isVariable, variable } from "../build.js";
import { Kinds } from "../kinds.js";
import { mapScript, namesRead, rewriteReads, type Script, type Steps } from "../steps.js";
import { type Settings, settleConstants } from "./constants.js";
import { withCreatedElements } from "./creation.js";
import { Effects } from "./effects.js";
import { withFieldsAsVariables } from "./fields.js";
import { passGlobals, simplifyFunction } from "./functions.js";
import { withOwnKeys } from "./loops.js";
import { withoutMatchOffsets } from "./matches.js";
import { Setting } from "./setting.js";
import { simplifyBlock, simplifyRule } from "./statements.js";

export interface Surroundings {
  /** The kinds of the shell's values. */
  readonly holes: readonly number[];
  /** The variables that the command line sets. */
  readonly given: readonly string[];
  readonly hasOneInput: boolean;
}

export interface Simplified {
  readonly script: Script;
  readonly settings: Settings;
  readonly kinds: Kinds;
}

function toSteps(program: Program, kinds?: Kinds): Script {
  const setting = new Setting(program, kinds);
  const effects = new Effects(setting, (name) => setting.globalName(name));
  const section = (block: Block): Steps => simplifyBlock(effects, block);
  return {
    begin: section(program.begin),
    beginFile: section(program.beginFile),
    main: program.rules.flatMap((rule) => simplifyRule(effects, rule)),
    endFile: section(program.endFile),
    end: section(program.end),
    functions: program.functions.map((definition) => simplifyFunction(setting, definition)),
  };
}

export function numberingByFile(steps: Steps): Steps {
  return rewriteReads(steps, (node) => (isVariable(node, "FNR") ? variable("NR") : node));
}

export function simplify(program: Program, { holes, given, hasOneInput }: Surroundings): Simplified {
  // Which loops count over whole numbers depends on the types, so a first pass finds those.
  const steps = mapScript(toSteps(program, Kinds.infer(toSteps(program), holes)), withoutMatchOffsets);
  const inFunctions = namesRead(steps.functions.flatMap(({ body }) => body));
  const { script: settled, settings } = settleConstants(
    hasOneInput ? mapScript(steps, numberingByFile) : steps,
    given.filter((name) => !inFunctions.has(name)),
  );
  const lifted = withFieldsAsVariables(passGlobals(settled));
  const marked = markScript({ ...lifted, end: withOwnKeys(lifted.end) });
  const script = markScript(withCreatedElements(marked, Kinds.infer(marked, holes)));
  return { script, settings, kinds: Kinds.infer(script, holes) };
}
