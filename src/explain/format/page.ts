/** The style and the script of the HTML page. */
import { theme } from "./theme.js";

export const style = `${theme}
*, ::before { box-sizing: border-box; }
body { margin: 0; padding: 12px 16px; height: 100vh; display: grid; gap: 10px; background: var(--page);
  color: var(--ink); font: 15px/1.45 system-ui, sans-serif;
  grid-template: auto minmax(0, 3fr) minmax(0, 2fr) / repeat(2, minmax(0, 1fr)); }
header, #notes { grid-column: 1 / -1; }
h1 { display: inline; margin: 0 12px 0 0; font-size: 19px; overflow-wrap: anywhere; }
header span, small, h2 { color: var(--faint); }
h2 { margin: 0; padding: 5px 12px; font-size: 13px; border-bottom: 1px solid var(--edge); }
section, article { background: var(--panel); border: 1px solid var(--edge); border-radius: 6px; }
section { display: flex; flex-direction: column; overflow: hidden; }
pre, code { font-family: ui-monospace, monospace; font-size: 13px; }
pre { flex: 1; margin: 0; padding: 6px 0; overflow: auto; tab-size: 4; counter-reset: line; position: relative; }
.line { display: block; padding: 0 8px 0 6ch; white-space: pre-wrap; overflow-wrap: anywhere;
  counter-increment: line; border-left: 3px solid transparent; }
.line::before { content: counter(line); display: inline-block; width: 6ch; margin-left: -6ch;
  padding-right: 1.5ch; text-align: right; color: var(--faint); white-space: nowrap; }
.line[data-shows] { cursor: pointer; }
.line.warning, .line.error { border-left-color: var(--accent); }
.active { background: var(--active); }
#notes { overflow: auto; display: grid; gap: 8px; align-content: start; grid-auto-rows: max-content;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 390px), 1fr)); }
article { padding: 8px 12px; border-left: 4px solid var(--accent); overflow-wrap: anywhere; }
article.active { background: var(--active); }
article.first { order: -1; }
article h3 { margin: 0; font-size: 15px; }
.brief h3 { font-weight: normal; }
article p { margin: 4px 0 0; font-size: 14px; }
article b { color: var(--accent); }
article code { padding: 0 3px; border-radius: 3px; background: #8882; }
.rule { --accent: var(--rule); } .idea { --accent: var(--idea); } .helper, .note { --accent: var(--helper); }
.warning { --accent: var(--warning); } .error { --accent: var(--error); }
@media (max-width: 700px) { body { grid-template: auto repeat(3, minmax(0, 1fr)) / minmax(0, 1fr); } }
@media print { body { display: block; height: auto; } section, header { margin-bottom: 10px; } }
`;

/** Each element answers to its `data-keys`. Pointing at one activates the keys in its `data-shows`. */
export const script = `
const notes = document.getElementById("notes");
const holders = new Map();
for (const element of document.querySelectorAll("[data-keys]")) {
  for (const key of element.dataset.keys.split(" ")) {
    if (!holders.has(key)) holders.set(key, []);
    holders.get(key).push(element);
  }
}
let held;

function mark(name, elements) {
  for (const element of document.querySelectorAll("." + name)) element.classList.remove(name);
  for (const element of elements) element.classList.add(name);
}

function reveal(pane) {
  const line = pane.querySelector(".active");
  const top = line ? line.offsetTop - pane.scrollTop : 0;
  if (line && (top < 0 || top + line.offsetHeight > pane.clientHeight)) {
    pane.scrollTop = line.offsetTop - pane.clientHeight / 3;
  }
}

function show(target) {
  const related = target.dataset.shows.split(" ").flatMap((key) => holders.get(key) ?? []);
  mark("active", related);
  for (const pane of document.querySelectorAll("pre")) if (!pane.contains(target)) reveal(pane);
  if (notes.contains(target)) return;
  mark("first", related.filter((element) => notes.contains(element)));
  notes.scrollTop = 0;
}

function on(type, act) {
  document.addEventListener(type, (event) => act(event.target.closest("[data-shows]"), event));
}
on("mouseover", (target) => target && !held && show(target));
on("focusin", (target) => target && show(target));
on("click", (target) => {
  held = target === held ? undefined : target;
  if (target) show(target);
});
on("keydown", (_, { key }) => key === "Escape" && (held = undefined));
`;
