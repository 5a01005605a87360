/** Every command that writes, moves or deletes, beside bash, on names that Nushell is apt to misread. */
import { expect, test } from "vitest";
import { translateTraced } from "../../../src/library/translate.js";
import { runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
import { rounds, seeded } from "../../support/random.js";

const CASES = 60;

/** Each case gets a copy. It runs in `here`, which `via` also leads to, deep enough for any `..` to stay inside. */
const BUILD = String.raw`
mkdir -p tree/a/b/here && cd tree/a/b && ln -s a/b/here ../../via && echo up > up && cd here
mkdir -p d/e d/x raw empty '~' shared "$(printf 'dir\r')"
for name in f g secret tool d/f d/e/f d/x/f '~/f' '~$lock' 'a*' '[f]' 'two words' -x .dot d/.dot x.tmp d/y.tmp raw/z.tmp \
  "$(printf 'f\r')" "$(printf 'new\nline')" "$(printf '\033[1mf')"; do printf '%s\n' "$name" > "./$name"; done
echo bytes > "$(printf 'raw/caf\351.tmp')"
chmod 600 secret; chmod 4755 tool; chmod 2775 shared; chmod 444 g
ln f hard; ln -s f to-file; ln -s d to-dir; ln -s d/e to-deep; ln -s gone dead
cd ../../../..; for n in $(seq ${CASES}); do cp -a tree $n; done; rm -rf tree
`;
const SHOW = String.raw`
find . -path './*/*' -printf '%p %y %m %n %l' \( -type f -printf ' %s' -o -true \) -printf '\n' | LC_ALL=C sort
find . -path './*/*' -type f -print0 | LC_ALL=C sort -z | xargs -0 cksum
rm -rf ./[0-9]*
`;

const NAMES = [
  ...[
    "f",
    "g",
    "secret",
    "tool",
    "hard",
    "d",
    "d/f",
    "d/e",
    "empty",
    "shared",
    "shared/new",
    "new",
    "no/new",
  ],
  ...[
    "raw",
    "to-file",
    "to-dir",
    "to-deep",
    "dead",
    "to-deep/../f",
    "to-deep/../new",
    "no/../f",
    "../up",
    "../new",
  ],
  ...["~", "~/f", "~/new", "~$lock", "~root", "a*", "*", "[f]", "two words", "./-x", ".dot", ".", ".../up"],
  ...["f\r", "d/\r", "dir\r", "new\nline", "\u001b[1mf", "é", ""],
];
const GLOBS = [
  "./*.tmp",
  "d/*",
  "raw/*.tmp",
  "raw/*",
  "to-dir/*",
  "d/*/f",
  "no/*",
  "./to-*",
  "*.tmp *.none g",
];

/** `@` stands for a path and `%` for a glob. No folder is copied into itself, where cp stops at no fixed point. */
const COMMANDS = [
  ...["rm @", "rm -f @ @", "rm -r @", "rm -rf @", "rm -d @", "rm -f %", "rm -rf %", "rmdir @", "rmdir -p @"],
  ...[
    "cp @ @",
    "cp -p @ @",
    "cp -r @ ../new/",
    "cp -a @ ..",
    "cp -r d/x/ @",
    "cp -n @ @",
    "cp @ @ @",
    "cp -t @ @",
    "cp d/*/f @",
  ],
  ...[
    "mv @ @",
    "mv -n @ @",
    "mv @ @ @",
    "mv -T @ @",
    "mv d/*/f @",
    "ln @ @",
    "ln -sf @ @",
    "install -m 640 @ @",
  ],
  ...["mkdir @", "mkdir -p @", "mkdir -p @ @", "mkdir -m 750 @", "touch @", "touch @ @", "touch -c @"],
  ...["echo text > @", "echo text >> @", ": > @", "env echo text > @", "env echo text >> @", "env true 2> @"],
  ...[
    "{ echo one; echo two; } > @",
    "echo text | tee @",
    "echo text | tee -a @ > /dev/null",
    "echo text | tee @ @",
  ],
  ...['t=$(mktemp -p @ tXXXXXX) && mv "$t" made', 't=$(mktemp -d -p @ tXXXXXX) && mv "$t" made'],
  ...[
    "find @ -name '*f*' -delete",
    "find @ -type f -exec rm {} +",
    "find @ -name '*.tmp' -print0 | xargs -0 rm -f",
  ],
  ...["find @ -type f -name f | sort > found", "cd @ && touch mark", "cd -P @ && echo text > mark"],
  ...["e", "f", "d", "s", "L", "r", "w", "x"].map((letter) => `[ -${letter} @ ] && touch yes`),
];

function quoted(text) {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function batch(random) {
  const args = [];
  const lines = Array.from({ length: CASES }, (_, index) => {
    const template = random.pick(COMMANDS);
    const assignments = [];
    const path = () => {
      // A `cd` and a test get no names that the manual lists as limits.
      const name = random.pick(template.startsWith("cd ") ? NAMES.filter((each) => each !== "dir\r") : NAMES);
      const text = name && name + random.pick(["", "", "", "", "/", template.startsWith("[") ? "" : "/."]);
      // Written out, these would draw a warning.
      const warns = text.includes("...") || (template.startsWith("cd ") && /\p{Cc}/u.test(text));
      const form = warns ? "argument" : random.pick(["literal", "variable", "argument"]);
      if (form === "literal") return quoted(text);
      if (form === "argument") return `"\${${args.push(text)}}"`;
      const variable = `path${index}_${assignments.length}`;
      assignments.push(`${variable}=${quoted(text)}`);
      return `"$${variable}"`;
    };
    const command = template.replace(/[@%]/g, (mark) => (mark === "@" ? path() : random.pick(GLOBS)));
    const start = [
      `cd "$top/${index + 1}/${random.pick(["a/b/here", "via"])}" || exit`,
      `umask ${random.pick(["022", "077", "002"])}`,
    ];
    // Without a reader of the status, other forms are chosen.
    const report = random.chance(0.7) ? `echo "${index + 1}: $?"` : `echo ${index + 1}`;
    return [...start, ...assignments, command, report].join("; ");
  });
  const script = ["top=$PWD", ...lines].join("\n");
  return { script, args, lines };
}

/** The number of the case that a line of output belongs to. */
function caseOf(line) {
  return Number(/^(\d+)(:|$)/.exec(line)?.[1] ?? /\.\/(\d+)\//.exec(line)?.[1]);
}

test.each(Array.from({ length: rounds(2) }, (_, round) => round))(
  "batch %i acts as in bash",
  async (round) => {
    const { script, args, lines } = batch(seeded(1100 + round * 7919));
    const { code, diagnostics } = await translateTraced(script);
    // No argument here starts with a dash.
    const warnings = diagnostics.filter(
      ({ severity, message }) => severity !== "note" && !message.includes("starts with a dash"),
    );
    expect(warnings).toEqual([]);
    // No home folder can be reached, should a `~` be expanded.
    const scenario = { files: { build: BUILD, show: SHOW }, args, env: { HOME: "/dev/null/home" } };
    const run = (shell, text) =>
      runIn(["sh", "-c", 'sh build; "$@"; sh show', "sh", ...shell], text, scenario).seen.stdout.split("\n");
    const [want, got] = [run(["bash"], script), run([NU, "-n"], code)];
    const only = (side, one, other) => {
      const others = new Set(other);
      const describe = (line) => {
        const command = lines[caseOf(line) - 1]?.replace(
          /\$\{(\d+)\}/g,
          (_, position) => `ARG ${args[position - 1]}`,
        );
        return `${side}: ${line} <- ${JSON.stringify(command)}`;
      };
      return one.filter((line) => !others.has(line)).map(describe);
    };
    expect(want.length).toBeGreaterThan(CASES * 20);
    expect([...only("bash", want, got), ...only("nu", got, want)].slice(0, 30)).toEqual([]);
    expect(got).toEqual(want);
  },
);
