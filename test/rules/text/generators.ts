/** Seeded command lines for the text tools, using only the options that are translated. */
import { seeded } from "../../support/random.js";

const WORDS = [
  ..."a b B ab Ab a_b z é 0 1 2 10 007 -3 -0 1.5 1.50 .5 +4 1e2 2K 900K 1M -1G jan Feb DEC".split(" "),
  ..."v1.2 v1.10 1.2~rc1 1.2.tar.gz .x (2) 12345678901234567891".split(" "),
  "",
];

export function textCommands(seed) {
  const { below, chance, pick, times } = seeded(seed);
  const maybe = (text, probability = 0.3) => (chance(probability) ? text : "");
  const line = () =>
    maybe(" ", 0.1) + times(0, 4, () => pick(WORDS) + pick([" ", " ", ",", ",", "\t", "  ", ""])).join("");
  const ordering = () =>
    pick(["", "", "", "n", "n", "g", "h", "M", "V", "f", "d", "b", "bf", "i"]) + maybe("r");
  const key = () => {
    const field = 1 + below(3);
    const end = pick(["", `,${field}`, `,${field}`, `,${field + 1}`]);
    if (chance(0.1)) return `-k${field}.${1 + below(2)},${field}.${2 + below(3)}${pick(["", "n", "r"])}`;
    return `-k${field}${maybe(`.${1 + below(3)}`, 0.15)}${ordering()}${end}`;
  };
  const span = () => pick([`${1 + below(4)}`, `${1 + below(4)}-`, `-${1 + below(3)}`, `2-${2 + below(3)}`]);
  const spans = () => times(1, pick([1, 1, 3]), span).join(",");
  const set = () =>
    times(1, 2, () =>
      pick(["a-z", "A-Z", "0-9", "ab", " ", ",", "\\n", "\\t", ".", "\\-", "^", "]", "$", "\\\\"]),
    );
  const classes = () =>
    pick(["[:alpha:]", "[:space:]", "[:punct:]", "[:digit:]", "[:alnum:]\\n", set().join("")]);
  const target = () => pick(["_", "\\n", " ", "$", "A-Z", "a-z", "n-za-m", "x[y*]z", "[0*3]1", "ba"]);
  const flags = (letters) => (letters ? `-${letters}` : "");

  return {
    text: () => {
      const lines = times(12, 20, line);
      return [...lines, ...times(6, 9, () => pick(lines))]
        .flatMap((each) => times(1, 2, () => `${each}\n`))
        .join("");
    },
    sort: () => {
      const keys = times(0, 2, key);
      const mode = pick(["", "", "-s", keys.length < 2 ? "-u" : ""]);
      return `sort ${flags(ordering())} ${pick(["", "-t,", "-t' '"])} ${keys.join(" ")} ${mode}`;
    },
    cut: () =>
      chance(0.3)
        ? `tr -d '\\200-\\377' | cut -c${spans()} ${maybe("--complement")} ${maybe("--output-delimiter=:")}`
        : `cut ${pick(["", "-d,", "-d' '"])} -f${spans()} ${maybe("-s")} ${maybe("--complement")} ${maybe("--output-delimiter=::")}`,
    tr: () =>
      pick([
        () => `tr ${maybe("-s")} ${maybe("-t", 0.1)} -- '${set().join("")}' '${target()}'`,
        () => `tr -d${maybe("c")} -- '${classes()}'`,
        () => `tr -s -- '${classes()}'`,
        () => `tr -c${maybe("s")} -- '${classes()}' '${pick(["_", "\\n", "[ *]"])}'`,
        () => `tr -ds -- '${classes()}' '${set().join("")}'`,
        () => "tr '[:upper:]' '[:lower:]'",
      ])(),
    uniq: () => {
      const part = pick(["", "", "", "-i", "-f1", "-s1", "-w2", "-f1 -s1 -w1"]);
      return `${maybe("sort |", 0.5)} uniq ${pick(["", "-c", "-d", "-u", "-cd", "-D", "--group"])} ${part}`;
    },
    merging: () => {
      const file = () => {
        const rows = times(0, 5, () => pick([..."abcd"]) + pick(["", " 1", " 2 x"]));
        return `<(printf '${(chance(0.5) ? rows.toSorted() : rows).map((row) => `${row}\\n`).join("")}')`;
      };
      const tool = pick([
        "comm",
        "comm -12",
        "comm -3",
        "join",
        "join -a1",
        "join -v2",
        "join -a1 -a2 -e- -o 0,1.2,2.2",
      ]);
      return `${tool} ${file()} ${file()}; echo $?`;
    },
    counting: () => {
      const order = pick([
        "",
        "-r",
        "-n",
        "-rn",
        "-k1,1nr",
        "-k1nr -k2",
        "-k1,1n -k2r",
        "-k2",
        "-snr",
        "-rh",
      ]);
      return `${maybe("sort |", 0.8)} uniq -c | sort ${order} | ${pick(["head -5", "tail -n 3", "wc -l", "cat"])}`;
    },
  };
}
