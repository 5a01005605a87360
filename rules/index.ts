/** Every rule, in the order in which they are tried. */
import { statusRule } from "../src/engine/commands/status.js";
import type { CommandRule, RuleSet } from "../src/engine/program.js";
import type { Rule } from "../src/engine/rule.js";
import { wordRules } from "../src/engine/words/rules.js";
import { flagsRule } from "./arguments/flags.js";
import { arithmeticCommandRule } from "./arithmetic/command.js";
import { assumptionRules } from "./assumptions.js";
import { awkRules } from "./awk/index.js";
import { declareRule } from "./builtins/declare.js";
import { evalOutputRule, evalRule } from "./builtins/eval.js";
import { execRule } from "./builtins/exec.js";
import { cdRule, folderStackRule } from "./builtins/folders.js";
import { getoptsRule } from "./builtins/getopts.js";
import { breakRule, exitRule, returnRule } from "./builtins/jumps.js";
import { jobsRule, killRule } from "./builtins/kill.js";
import { commandBuiltinRule, typeRule } from "./builtins/lookup.js";
import { mapfileRule, readRule } from "./builtins/read.js";
import { evalArgumentsRule, exportWordsRule } from "./builtins/run-time-words.js";
import { setRule, shiftRule, shoptRule } from "./builtins/set.js";
import { constantRule, interactiveRule, letRule, printfVariableRule } from "./builtins/simple.js";
import { umaskRule } from "./builtins/umask.js";
import { sourceImportRule } from "./builtins/source.js";
import { trapRule, withErrorTrap, withExitTraps } from "./builtins/trap.js";
import { unsetRule } from "./builtins/unset.js";
import { andOrRule } from "./commands/and-or.js";
import { backgroundRule, runInBackground, waitRule } from "./commands/background.js";
import { callRule } from "./commands/call.js";
import { computedRule } from "./commands/computed.js";
import { delegateRule, fallback, untranslatedRule } from "./commands/delegate.js";
import { externalRule } from "./commands/external.js";
import { groupRule, subshellRule } from "./commands/groups.js";
import { orElseRule } from "./commands/or-else.js";
import { pipelineRule } from "./commands/pipeline.js";
import { assignmentRule, commandRule } from "./commands/simple.js";
import { caseRule } from "./control/case.js";
import { arithmeticForRule, countingRule } from "./control/counting.js";
import { forRule, selectRule } from "./control/for.js";
import { getoptsLoopRule } from "./control/getopts-loop.js";
import { ifRule } from "./control/if.js";
import { readLoopRule } from "./control/read-loop.js";
import { whileRule } from "./control/while.js";
import { dataRules } from "./data/index.js";
import { filesRules } from "./files/index.js";
import { keptRules } from "./files/kept.js";
import { definitionRule } from "./functions/definition.js";
import { grepRules } from "./grep/index.js";
import { aliasRule, aliasUseRule } from "./module/aliases.js";
import { moduleRule } from "./module/module.js";
import { shellSettingRule } from "./module/settings.js";
import { sourceRule } from "./project/library.js";
import { presentFileRule } from "./project/present-file.js";
import { copyingRule } from "./script/copying.js";
import { scriptRule } from "./script/top-level.js";
import { sedRules } from "./sed/index.js";
import { redirectRule, withRedirects } from "./streams/redirects.js";
import { bracketRule } from "./tests/bracket.js";
import { conditionalRule } from "./tests/conditional.js";
import { textRules } from "./text/index.js";
import { expandParameter } from "./words/parameter.js";
import { processSubstitution } from "./words/process-substitution.js";
import { commandSubstitution } from "./words/substitution.js";

export const ruleSet: RuleSet = {
  constructs: {
    parameter: expandParameter,
    commandSubstitution,
    processSubstitution,
    redirects: withRedirects,
    background: runInBackground,
    errorTrap: withErrorTrap,
    exitTraps: withExitTraps,
  },
  commands: [
    aliasUseRule,
    shellSettingRule,
    presentFileRule,
    assignmentRule,
    commandRule,
    pipelineRule,
    orElseRule,
    andOrRule,
    groupRule,
    subshellRule,
    definitionRule,
    ifRule,
    caseRule,
    forRule,
    selectRule,
    countingRule,
    arithmeticForRule,
    flagsRule,
    getoptsLoopRule,
    readLoopRule,
    whileRule,
    conditionalRule,
    arithmeticCommandRule,
  ] as readonly CommandRule[],
  builtins: [
    bracketRule,
    constantRule,
    declareRule,
    exportWordsRule,
    unsetRule,
    setRule,
    shoptRule,
    shiftRule,
    cdRule,
    folderStackRule,
    readRule,
    mapfileRule,
    printfVariableRule,
    letRule,
    exitRule,
    returnRule,
    breakRule,
    trapRule,
    evalArgumentsRule,
    evalRule,
    evalOutputRule,
    sourceRule,
    sourceImportRule,
    execRule,
    getoptsRule,
    commandBuiltinRule,
    typeRule,
    waitRule,
    jobsRule,
    killRule,
    umaskRule,
    aliasRule,
    interactiveRule,
  ],
  tools: [...textRules, ...grepRules, ...sedRules, ...awkRules, ...filesRules, ...dataRules],
  fallback,
};

/** The rules above, and those that other rules apply directly. */
export const allRules: readonly Rule[] = [
  scriptRule,
  copyingRule,
  moduleRule,
  ...ruleSet.commands,
  ...wordRules,
  redirectRule,
  statusRule,
  callRule,
  computedRule,
  externalRule,
  backgroundRule,
  ...ruleSet.builtins,
  ...ruleSet.tools,
  ...keptRules.values(),
  delegateRule,
  untranslatedRule,
  ...assumptionRules,
];
