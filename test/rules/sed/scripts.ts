/** Random sed scripts and inputs. Every script ends, since each backward branch uses something up. */
const REGEXES = ["a", "b", "^a", "c$", "[ab]c", "^$", "a.*c", "b\\+", "^[^a]*$", "x"];
const EDITS = [
  ...["s/a/x/", "s/b/yy/g", "s/^/>/", "s/$/</", "s/.*/[&]/", "s/^a//", "s/c$/!/", "s/\\(.\\)\\(.\\)/\\2\\1/"],
  ...[
    "s/\\n/+/",
    "s/\\n/+/g",
    "s/b/\\n/",
    "s/[ab]/\\u&/g",
    "s/./_/2",
    "s/a*/-/g",
    "s/^a*//",
    "s/c*$//",
    "s/.*b//",
    "s/b.*/./",
    "s/b*//g",
    "y/abc/bca/",
    "y/a/z/",
    "z",
  ],
];
const SIMPLE = [
  ..."pppdddqQ=nNhHgGxPbtT",
  "s/a/x/p",
  "s//r/",
  "a after\n",
  "i before\n",
  "c changed\n",
  "q3",
];
const IDIOMS = [
  ":L;s/ab/b/;tL",
  ":L;N;$!bL",
  ":L;$!{N;bL}",
  "$!N",
  "n",
  "n;d",
  "/a/{n;s/[abc]/X/}",
  "/b/{n;/a/d;p}",
  "H;1h;$!d;x",
  "1h;1!H;$!d;g",
  "H;$!d;x",
  "H;${x;s/\\n/+/g;p}",
  "1d;$d",
  "$!N;P;D",
  ":L;$!N;s/\\nb/+/;tL;P;D",
  "N;/a.*a/!P;D",
  ":L;/a$/{N;s/a\\n/-/;bL}",
  "/b/{:L;n;/c/!bL}",
  "/a/bL;s/b/B/;:L",
  "s/a/A/;tL;p;:L",
  "s/c/C/;T",
  "/a/,/c/{//!d}",
  "/b/{p;q}",
];
const LINES = ["a", "b", "c", "ab", "abc", "bca", "aab", "", "cc", "bb a"];

function address(random) {
  const number = () => 1 + random.below(5);
  const regex = () => `/${random.pick(REGEXES)}/`;
  const single = () =>
    random.pick([regex, regex, number, () => "$", () => `${random.below(4)}~${2 + random.below(2)}`])();
  const end = () =>
    random.pick([regex, regex, number, () => "$", () => `+${random.below(3)}`, () => `~${number()}`])();
  const range = () => `${random.pick([regex, regex, number])()},${end()}`;
  return (
    random.pick([single, single, single, single, range, range, () => `0,${regex()}`])() +
    (random.chance(0.2) ? "!" : "")
  );
}

function command(random, depth) {
  if (depth < 2 && random.chance(0.12)) return `${address(random)}{${commands(random, depth + 1)}\n}`;
  const action = random.pick(random.chance(0.4) ? EDITS : SIMPLE);
  const where = random.chance(0.7) ? address(random) : "";
  return (/^q/i.test(action) && where.includes(",") ? "2" : where) + action;
}

function commands(random, depth) {
  return random.times(1, random.pick([1, 2, 3]), () => command(random, depth)).join(";");
}

export function randomScript(random) {
  if (random.chance(0.7)) return commands(random, 0);
  const idiom = random.pick(IDIOMS);
  return idiom.endsWith("D") || random.chance(0.4) ? idiom : `${idiom};${commands(random, 0)}`;
}

export function randomLines(random, least, most) {
  return random.times(least, most, () => random.pick(LINES));
}
