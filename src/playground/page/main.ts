/** Wires the page together. */
import { theme } from "../../explain/format/theme.js";
import type { Outcome } from "../messages.js";
import { byId, element, embedded } from "./dom.js";
import { Editors } from "./editors.js";
import { type Example, offerExamples } from "./examples.js";
import { copy, download } from "./export.js";
import { fromFragment, toFragment } from "./link.js";
import { showStatus, summaryOf } from "./panels.js";
import { Switches } from "./switches.js";
import { Translator } from "./translator.js";

const TYPING_PAUSE_MILLISECONDS = 150;

document.head.append(element("style", {}, theme));
const examples = embedded<Example[]>("example-data");
const menu = byId<HTMLSelectElement>("examples");
const translator = new Translator(embedded<string>("worker-source"), show);
const editors = new Editors(onChange);
const switches = new Switches(byId("switches"), onChange);
/** Set from an edit until its job is sent. */
let pause: number | undefined;

function fragment(): string {
  return toFragment({ bash: editors.bash.text, switches: Object.keys(switches.options) });
}

/** Only the translation of what is in the editor now can be taken away. */
function setExportable(isExportable: boolean): void {
  for (const id of ["copy", "download"]) byId<HTMLButtonElement>(id).disabled = !isExportable;
}

function onChange(): void {
  showStatus("Translating…");
  setExportable(false);
  clearTimeout(pause);
  pause = setTimeout(translate, TYPING_PAUSE_MILLISECONDS);
}

function translate(): void {
  pause = undefined;
  const bash = editors.bash.text;
  if (location.hash && location.hash !== fragment()) history.replaceState(null, "", location.pathname);
  if (examples[Number.parseInt(menu.value)]?.bash !== bash) menu.value = "";
  translator.translate({ bash, options: switches.options });
}

function show(outcome: Outcome): void {
  if (pause !== undefined) return;
  editors.show(outcome);
  setExportable(outcome.code !== "");
  showStatus(outcome.failure ?? summaryOf(outcome.marks), outcome.failure !== undefined);
}

function openExample({ bash, options }: Example): void {
  switches.selectForExample(options);
  editors.bash.text = bash;
}

/** Whether the address holds a script. */
function openLink(): boolean {
  const shared = fromFragment(location.hash);
  if (!shared) return false;
  switches.select(shared.switches);
  editors.bash.text = shared.bash;
  return true;
}

function setDark(isDark: boolean): void {
  document.documentElement.style.colorScheme = isDark ? "dark" : "light";
  byId("dark").ariaPressed = String(isDark);
}

const actions = {
  copy: () => copy(editors.nushell.text, "the translation"),
  download: () => download(editors.nushell.text, switches.options.module ? "translated.nu" : "script.nu"),
  dark: () => setDark(byId("dark").ariaPressed !== "true"),
  link() {
    history.replaceState(null, "", fragment());
    return copy(location.href, "the page's address");
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", () => void action());

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.addEventListener("change", ({ matches }) => setDark(matches));
setDark(prefersDark.matches);
offerExamples(menu, examples, openExample);
addEventListener("hashchange", openLink);
if (!openLink() && examples[0]) openExample(examples[0]);
