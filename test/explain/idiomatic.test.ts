import { expect, test } from "vitest";
import { explainTranslation } from "../../src/explain/explain.js";
import { inIdiomaticStyle } from "../../src/explain/idiomatic.js";
import { translateTraced } from "../../src/library/translate.js";

const script = `git fetch
for f in *.jpg; do mv $f old/; done
git gc
read -rp "Name? " name
echo "$name"
`;

async function notesOf(brief) {
  const translation = await translateTraced(script, { idiomatic: true });
  return (await explainTranslation(translation, { brief, idiomatic: true })).notes;
}

test.each([true, false])("with brief %s, nothing is said of the exact form", async (brief) => {
  const prose = (await notesOf(brief)).map(({ title, text }) => `${title} ${text}`).join("\n");
  expect(prose).toMatch(/`\^` (only where|unless) Nushell has/);
  expect(prose).toContain("`input`");
  expect(prose).not.toMatch(/helper|attempt|read-line|glob-paths|runs with `\^`/);
});

test("an assumption is said once, and applies at each of its lines", async () => {
  const notes = (await notesOf(true)).filter(({ id }) => id === "assume/stop-on-failure");
  expect(notes.map(({ uses }) => uses.map(({ line }) => line))).toEqual([expect.arrayContaining([1, 3])]);
});

test("a sentence about a helper stays only if the translation has it", () => {
  const text = "It is `a; b`. Then `attempt { a }` carries on. That hides it. Programs run.";
  const note = { id: "x", title: "`{ a; }` runs, or a helper does", text, uses: [] };
  expect(inIdiomaticStyle(note, new Map())).toMatchObject({
    title: "`{ a; }` runs",
    text: "It is `a; b`. Programs run.",
  });
  expect(inIdiomaticStyle(note, new Map([["attempt", ""]]))).toEqual(note);
});
