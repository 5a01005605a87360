/** An explanation as one page that needs nothing else. */
import { createHash } from "node:crypto";
import { neutralise } from "../../verify/bytes.js";
import type { Explanation, Note, Row } from "../explanation.js";
import { grouped } from "../grouped.js";
import { bashSyntax } from "../highlight/bash.js";
import { nushellSyntax } from "../highlight/nushell.js";
import { type Token, tokenise } from "../highlight/tokens.js";
import { linesPhrase, renderProse } from "../prose.js";
import { elsewhere, excerptOf, labelOf } from "./folding.js";
import { script, style } from "./page.js";

/** What a line or a note answers to, and what pointing at it highlights. */
interface Link {
  readonly line: number;
  readonly key: string;
  readonly shows: readonly string[];
  readonly alert?: string | undefined;
}

function escape(text: string): string {
  return neutralise(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function prose(text: string): string {
  return renderProse(text, { plain: escape, code: (code) => `<code>${escape(code)}</code>` });
}

function attributes(keys: readonly string[], shows: readonly string[]): string {
  return `tabindex="0" data-keys="${keys.join(" ")}" data-shows="${[...new Set([...keys, ...shows])].join(" ")}"`;
}

function statementLinks({ rows, notes }: Explanation, side: "bash" | "nushell"): Link[] {
  return [...grouped(rows, ({ statement }) => statement)].flatMap(([statement, parts]) => {
    const indexes = parts.flatMap((part) => part.notes);
    const kinds = indexes.map((index) => notes[index]?.kind);
    const alert = (["error", "warning"] as const).find((kind) => kinds.includes(kind));
    const link = { key: `s${statement}`, shows: indexes.map((index) => `n${index}`), alert };
    return parts.flatMap((part) => part[side].map(({ number }) => ({ ...link, line: number })));
  });
}

function helperLinks({ notes }: Explanation): Link[] {
  return notes.flatMap(({ definition }, index) =>
    Array.from({ length: definition ? definition.last - definition.first + 1 : 0 }, (_, offset) => ({
      line: (definition?.first ?? 0) + offset,
      key: `h${index}`,
      shows: [`n${index}`],
    })),
  );
}

function coloured({ text, kind }: Token): string {
  return kind ? `<span class="token-${kind}">${escape(text)}</span>` : escape(text);
}

const languages = {
  bash: { title: "Bash", syntax: bashSyntax },
  nushell: { title: "Nushell", syntax: nushellSyntax },
};

function pane(id: keyof typeof languages, code: string, links: readonly Link[]): string {
  const { title, syntax } = languages[id];
  const linksOf = grouped(links, ({ line }) => line);
  const lines = tokenise(syntax, code.replace(/\n$/, "").split("\n")).map((tokens, index) => {
    const own = linksOf.get(index + 1) ?? [];
    const classes = ["line", ...new Set(own.flatMap(({ alert }) => alert ?? []))].join(" ");
    const linked =
      own.length > 0
        ? ` ${attributes(
            own.map(({ key }) => key),
            own.flatMap(({ shows }) => shows),
          )}`
        : "";
    return `<span class="${classes}"${linked}>${tokens.map(coloured).join("")}\n</span>`;
  });
  return `<section><h2>${title}</h2><pre id="${id}">${lines.join("")}</pre></section>`;
}

function card(note: Note, index: number, row: Row | undefined): string {
  const lines = note.uses.flatMap(({ line }) => line || []);
  const inScript = lines.length > 0 ? linesPhrase(lines) : "the whole script";
  const place = note.definition ? elsewhere(note) : inScript;
  const shows = [`h${index}`, ...note.uses.map(({ statement }) => `s${statement}`)];
  const details = [excerptOf(note, row), note.text].filter(Boolean).map((text) => `<p>${prose(text)}</p>`);
  return [
    `<article class="${note.kind}" ${attributes([`n${index}`], shows)}>`,
    `<small><b>${escape(labelOf(note))}</b> · ${place}</small><h3>${prose(note.title)}</h3>`,
    ...details,
    "</article>",
  ].join("");
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

export function explanationAsHtml(explanation: Explanation, name: string): string {
  const { bash, code, notes, rows } = explanation;
  const rowsOf = grouped(rows, ({ statement }) => statement);
  const cards = notes.map((note, index) => card(note, index, rowsOf.get(note.uses[0]?.statement ?? 0)?.[0]));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(style)}; script-src ${hashOf(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(name)} in Nushell</title>
<style>${style}</style>
</head>
<body>
<header><h1>${escape(name)} in Nushell</h1><span>Point at a line to see its counterpart and why. Click to hold it.</span></header>
${pane("bash", bash, statementLinks(explanation, "bash"))}
${pane("nushell", code, [...statementLinks(explanation, "nushell"), ...helperLinks(explanation)])}
<aside id="notes"${explanation.brief ? ' class="brief"' : ""}>
${cards.join("\n")}
</aside>
<script>${script}</script>
</body>
</html>
`;
}
