// Translated text pipelines against the tools, and against Nushell written for speed that prints the same.
import { log } from "./inputs.js";
import { cost, isInstalled, nu, race, ratio, row, table, time, translated, write } from "./measure.js";

const LINES = 300_000;
const printed = (stages) => `open --raw log | lines | ${stages} | to text | print --no-newline`;
const field = (skipped) => `parse --regex '^(?:\\S+ ){${skipped}}(?<field>\\S+)' | get field`;

const cases = [
  ["grep ERROR log", printed("find --no-highlight --regex ERROR")],
  [
    "grep -cE 'page/[0-9]{2} ' log",
    "open --raw log | lines | find --no-highlight --regex 'page/[0-9]{2} ' | length",
  ],
  ["sed s/ERROR/E/ log", printed("str replace ERROR E")],
  ["cut -d' ' -f3 log", printed(field(2))],
  ["gawk '{ print $1 }' log", printed(field(0))],
  ["gawk '{ s += $4 } END { print s }' log", `open --raw log | lines | ${field(3)} | into int | math sum`],
  [
    "gawk '$4 > 5000 { print $5, $1 }' log",
    printed(
      `parse "{host} {level} {page} {size} {user}" | where ($it.size | into int) > 5000 | format pattern "{user} {host}"`,
    ),
  ],
  [
    "cut -d' ' -f1 log | sort | uniq -c | sort -rn | head -n 5",
    printed(
      `${field(0)} | uniq --count | sort-by count value --reverse | first 5 | each { $"($in.count | fill -a right -w 7) ($in.value)" }`,
    ),
  ],
  [
    "sort -k4,4n log",
    printed(
      `sort | parse --regex '^(?<line>(?:\\S+ ){3}(?<size>\\S+).*)' | into int size | sort-by size | get line`,
    ),
  ],
];

export function pipelines() {
  if (!isInstalled("gawk")) return console.log("\nThe pipelines are skipped: they need gawk.");
  table(
    "On 300,000 lines",
    "Time",
    "To tuned Nushell",
    "`--idiomatic`, to tuned Nushell",
    "To the tools",
    "With `--keep`, to the tools",
    "To 30,000 lines",
    "MB for 30,000 and 300,000",
  );
  write("log", log(LINES));
  write("tenth", log(LINES / 10));
  for (const [script, tuned] of cases) {
    const whole = translated("whole", script);
    const tenth = translated("tenth", script.replace(" log", " tenth"));
    const kept = translated("kept", script, "--keep", "awk,sed,grep,cut,sort,uniq,head");
    const idiomatic = translated("idiomatic", script, "--idiomatic");
    const rivals = [whole, idiomatic, nu(write("tuned.nu", tuned)), ["bash", "-c", script], kept];
    const [ours, plain, best, tools, external] = race(rivals, { sameOutput: true });
    const [small] = race([tenth]);
    const memory = `${cost(tenth).megabytes}, ${cost(whole).megabytes}`;
    row(
      `\`${script}\``,
      time(ours),
      ratio(ours / best),
      ratio(plain / best),
      ratio(ours / tools),
      ratio(external / tools),
      ratio(ours / small),
      memory,
    );
  }
}
