import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";
import { rounds, seeded } from "../support/random.js";

/** Each means something to Nushell. If one were run or expanded, the output or the files would differ. */
const PIECES = [
  ..."\"'`\\(){}[]$#;|^*?~&<>=,:!%@ \t\né",
  ...["(print LEAK)", "; print LEAK;", "\nprint LEAK\n", "$env.PWD", "$in", '$"', "r#'", "'#", "'##"],
  ...[
    "\\n",
    "\\u{41}",
    "...",
    "o>",
    "e>|",
    "--help",
    "null",
    "1..3",
    "1kb",
    "0x10",
    "word",
    "\u2028",
    "\u202E",
  ],
];

const single = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const double = (text) => text.replace(/["$`\\]/g, "\\$&");
const oneLine = (text) => text.replaceAll("\n", " ");
// Nushell cannot name a file `...`.
const fileName = (text) => single(text.replace(/^-|^\.+$/, "_"));
const functionName = (text) => `f${text.replace(/[\s"'`\\()$;|&<>=[*?{]/g, "")}`;

/** The places where a script can hold text of its author's. */
const PLACES = {
  string: (text) => `echo ${single(`:${text}`)}`,
  interpolation: (text) => `echo "$1${double(text)}\${2}${double(text)}"`,
  nested: (text) => `echo "<\${NONE:-"${double(text)}"}> $(echo "$1${double(text)}")"`,
  argument: (text) => `env printf '<%s>' ${single(text)} "$1"${single(text)}`,
  environment: (text) => `TEXT=${single(text)} printenv TEXT`,
  comment: (text) =>
    `# ${oneLine(text)}\ncase $1 in\n#${oneLine(text)}\na) ;; b) ;; *) echo c;; # ${oneLine(text)}\nesac`,
  heredoc: (text) => `cat <<'END'\n${text}\nEND`,
  expandedHeredoc: (text) => `cat <<END\n$1 ${text.replace(/[$`\\]/g, "\\$&")}\nEND`,
  casePattern: (text) =>
    `for v in ${single(text)} "$1"; do case $v in ${single(text)}) echo 1;; z) ;; esac; done`,
  pattern: (text) =>
    `v="$1"${single(`${text}z`)}; echo "\${v#*${single(text)}}"; [[ $v == *${single(text)}? ]] && echo 1`,
  replacement: (text) => `echo "<\${1/i/${single(text)}}>"`,
  regex: (text) => `[[ $1${single(text)} =~ t${single(text)}$ ]] && echo 1`,
  key: (text) =>
    `declare -A map=([${single(text)}]=1); map[${single(`${text}z`)}]=2; echo "\${map[${single(text)}]}"`,
  functionName: (text) => `${functionName(text)}() { echo "called $1"; }; ${functionName(text)} x`,
  functionArgument: (text) =>
    `show() { printf '<%s>' "$@"; }; show ${single(text)}; show "$1"${single(text)}`,
  fileName: (text) =>
    `echo 1 > ${fileName(text)}; cat ${fileName(text)}; [ -f ${fileName(text)} ] && rm ${fileName(text)}`,
  joinedFileName: (text) =>
    `env echo 1 > "$1"${single(text)}; cp "$1"${single(text)} ${fileName(`${text}2`)}`,
  glob: (text) => `touch ${single(`g${text}1`)}; printf '<%s>' ${single(`g${text}`)}*`,
};

test.each(["mapfile -t", "read -r -a", "read -r", "printf -v", "getopts a", "declare", "export", "unset"])(
  "text that `%s` takes for a name stays text",
  async (command) => {
    const { code } = await translate(`${command} 'a = 1; print LEAK; let b' <<< text`);
    expect(runIn([NU, "-n"], code, {}).seen.stdout, code).toBe("");
  },
);

test.each(Object.keys(PLACES))("text in a %s stays text", { timeout: 0 }, async (place) => {
  const random = seeded(1);
  const scenario = { args: ["first", "second"], files: { bystander: "kept" } };
  for (let round = 0; round < rounds(1); round++) {
    const texts = random.times(12, 12, () => random.times(1, 4, () => random.pick(PIECES)).join(""));
    const script = `${texts.map(PLACES[place]).join("\n")}\n`;
    const { code, diagnostics } = await translate(script);
    expect(
      diagnostics.filter(({ severity }) => severity === "error"),
      script,
    ).toEqual([]);
    const [want, got] = [runIn(["bash"], script, scenario), runIn([NU, "-n"], code, scenario)];
    expect.soft(got.seen, `${script}\n--- became\n${code}\n--- stderr\n${got.stderr}`).toEqual(want.seen);
  }
});
