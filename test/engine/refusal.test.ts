import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { assemble, planFor, render, translatePlan } from "../../src/library/translate.js";
import { Sources } from "../../src/model/sources.js";
import { withParser } from "../../src/syntax/bash/parse.js";

const reasons = ({ diagnostics }) =>
  diagnostics
    .filter(({ rule }) => rule.startsWith("fallback/"))
    .map(({ span, message }) => `${span.start.line}: ${message.replace(/^.*? is lost: /, "")}`);

test.each([
  ["echo ~2", "the directory stack is not kept under ~N"],
  ["echo $((3 ** -2))", "its exponent is negative"],
  ['echo "${HOME@P}"', "the operator @P is not translated"],
  ["list=([4]=x $HOME)", "an array mixes indexes with words that split"],
  ["one=1 two=$one env", "an assignment before the command uses an earlier one"],
  ["[[ -R HOME ]]", "the test -R is not translated"],
  ["date >&8", "descriptor 8 is not open here"],
  ["read -r -u 8 line", "descriptor 8 is not open here"],
  ["cd here there", "its arguments are not translated"],
  ['echo ~2 "${HOME@P}"', "the directory stack is not kept under ~N"],
  ["cd ~2 there", "the directory stack is not kept under ~N"],
  ['for word in ~2; do echo "${word@P}"; done', "the directory stack is not kept under ~N"],
  ["set -o pipefail; echo ~2 | sort", "the directory stack is not kept under ~N"],
])("%j runs in bash for its first reason, and its neighbours do not", async (command, reason) => {
  const translation = await translate(`echo before\n${command}\necho after`);
  expect(reasons(translation)).toEqual([`2: ${reason}`]);
  expect(translation.code).toMatch(/print "before"[^]*\^bash -c[^]*print "after"/);
});

test("nothing of a refused command is left in the code or the diagnostics", async () => {
  const { code, diagnostics } = await translate('cat "$(mktemp)" ~"$USER" ~2 <(sort -R) $((1 / 0))');
  expect(diagnostics.map(({ rule }) => rule)).toEqual(["fallback/bash"]);
  expect(code).not.toMatch(/let |\^cat|open /);
});

test("a refusal in a test leaves the program to do it", async () => {
  const translation = await translate("[ one -lt two ]");
  expect(reasons(translation)).toEqual([]);
  expect(translation.code).toContain("^test one -lt two");
});

/** Translates after `forget` has taken something out of the analysis. */
function translateForgetting(text, forget) {
  return withParser((parser) => {
    const { body } = parser.parse(text);
    const plan = planFor(new Sources({ body, text }, parser, {}));
    const { sites } = plan.analysis.top.scope;
    for (const [node, site] of sites) forget(site, () => sites.delete(node), node);
    const whole = assemble({ program: translatePlan(plan), problems: [] });
    return render(whole, whole.body);
  });
}

const forgetDate = (_, remove, node) => node.words?.[0].parts[0].text === "date" && remove();

test.each([
  ["a command", "date", forgetDate],
  ["a job", "date &", forgetDate],
  ["a command in a branch", "if [ -d logs ]; then date; fi", forgetDate],
  ["a substitution", 'echo "$(date)"', (_, remove, node) => node.kind === "commandSubstitution" && remove()],
  ["a subshell", "(date)", (site) => (site.shell = undefined)],
  ["a job's shell", "{ date; } &", (site) => (site.shell = undefined)],
  ["a loop", "while [ -d logs ]; do date; done", (site) => (site.loop = undefined)],
])("%s that the analysis has no record of runs in bash", async (_, command, forget) => {
  const translation = await translateForgetting(`${command}\necho after`, forget);
  expect(reasons(translation)).toEqual(["1: the analysis has not reached it"]);
  expect(translation.code).toMatch(/\^bash -c[^]*print "after"/);
});
