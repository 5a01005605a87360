/** Shows each assumption of the idiomatic style once, with the lines at which it was made. */
import { grouped } from "../../explain/grouped.js";
import { lineOf, showHeadline, visibleName } from "./headline.js";
import type { Palette } from "./palette.js";
import type { Occurrence } from "./repeats.js";

const MOST_FILES = 3;

/** Such as "lines 3, 7-9". */
function showLines(places: readonly Occurrence[]): string {
  const lines = [...new Set(places.map(({ diagnostic, file }) => lineOf(diagnostic, file)))];
  const runs: number[][] = [];
  for (const line of lines.sort((one, other) => one - other)) {
    const run = runs.at(-1);
    if (run?.at(-1) === line - 1) run[1] = line;
    else runs.push([line]);
  }
  return `${lines.length > 1 ? "lines" : "line"} ${runs.map((run) => run.join("-")).join(", ")}`;
}

/** Empty where the headline already gives the only line. */
function showPlaces(places: readonly Occurrence[], isVerbose: boolean): string[] {
  const files = [...grouped(places, ({ file }) => visibleName(file))];
  if (files.length === 1) {
    const lines = showLines(places);
    return lines.startsWith("lines") ? [`at ${lines}`] : [];
  }
  const shown = isVerbose || files.length <= MOST_FILES + 1 ? files : files.slice(0, MOST_FILES);
  const hidden = files.length - shown.length;
  return [
    ...shown.map(([name, own]) => `in ${name}, at ${showLines(own)}`),
    ...(hidden > 0 ? [`in ${hidden} more files, which \`bash2nu --verbose\` lists`] : []),
  ];
}

/** `places` has an entry for each place of each assumption. */
export function showAssumptions(places: readonly Occurrence[], palette: Palette, isVerbose = false): string {
  const lines = [...grouped(places, ({ diagnostic }) => diagnostic.rule).values()].flatMap((same) => [
    ...same.slice(0, 1).map(({ diagnostic, file }) => showHeadline(diagnostic, file, palette)),
    ...showPlaces(same, isVerbose).map((text) => ` ${palette.dim("=")} ${text}`),
  ]);
  return lines.map((line) => `${line}\n`).join("");
}

/** A one-liner has no line above its command, and is simply converted again without the flag. */
export function adviseOn(places: readonly Occurrence[], palette: Palette): string {
  if (!places.some(({ file }) => file.text.trim().includes("\n"))) return "";
  const advice =
    "`bash2nu verify --idiomatic` tests the assumptions, and `# bash2nu: exact` above a command lifts them";
  return `${palette.green("help:")} ${advice}\n`;
}
