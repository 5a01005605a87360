/** Random awk programs, and input that tries their conversions. */

export const FILES = {
  data: "a 10 x\nb 9 y z\n\n  a  -3.5  0\n010 1e2 abc\nb 0.0\n   \n0 +4 é,f\nc,d 2.50 x 7 q\na 3x -0\n10 10.0 9\n",
  keys: "a 1\n010 2\nb\n",
  empty: "",
};

const FIELDS = ["$0", "$1", "$1", "$2", "$2", "$3", "$5", "$NF"];
const NUMBERS = ["0", "1", "2", "3", "10", "2.5", "0.1", "(-1)"];
const STRINGS = ['""', '"a"', '"x"', '"10"', '" "', '"b "', '"-"'];
const REGEXES = ["/a/", "/^b/", "/[0-9]+/", "/x|y/", "/ +/", "/[a-c]$/", "/\\./", "/1?0/"];
const FORMATS = ["%d", "%s", "%5s", "%-4s", "%.2f", "%05d", "%.1s", "%g", "%6.1f", "%+d"];

export function generator({ pick, chance, times }) {
  const choose = (...makers) => pick(makers)();

  const value = (depth) =>
    depth <= 0
      ? leaf()
      : choose(
          leaf,
          leaf,
          () => number(depth),
          () => text(depth),
          () => `(${test(depth - 1)} ? ${value(depth - 1)} : ${value(depth - 1)})`,
        );
  const leaf = () => pick(pick([FIELDS, FIELDS, NUMBERS, STRINGS, ["n", "m", "s", "v", "NR", "NF"]]));

  // A fraction is added so that no format meets -0, whose sign is not kept.
  const format = (operand, ending) => {
    const conversion = pick(FORMATS);
    return `"<${conversion}>${ending}", ${operand}${/[fg]/.test(conversion) ? " + 0.25" : ""}`;
  };

  const number = (depth) =>
    choose(
      () => `(${value(depth - 1)} ${pick(["+", "-", "*"])} ${value(depth - 1)})`,
      () => `(${value(depth - 1)} ${pick(["/", "%"])} ${pick(["2", "3", "7", "(-4)", "1.5"])})`,
      () => `(${pick(FIELDS)} ^ ${pick(["2", "0"])})`,
      () => `(${pick(["-", "+"])}${value(depth - 1)})`,
      () => `${pick(["length", "int"])}(${value(depth - 1)})`,
      () => `index(${value(depth - 1)}, ${value(0)})`,
      () => `match(${value(depth - 1)}, ${pick(REGEXES)})`,
      () => `(${test(depth - 1)})`,
      () => pick(["n++", "++m", "NF", "NR", "split($0, parts)", 'split($3, parts, ",")']),
    );

  const text = (depth) =>
    choose(
      () => `(${value(depth - 1)} ${value(depth - 1)})`,
      () =>
        `substr(${value(depth - 1)}, ${pick([...NUMBERS, "NF", "$2"])}${chance(0.6) ? `, ${pick([...NUMBERS, "NR"])}` : ""})`,
      () => `${pick(["toupper", "tolower"])}(${value(depth - 1)})`,
      () => `sprintf(${format(value(depth - 1), "")})`,
      () => `gensub(${pick(REGEXES)}, "[&]", "g", ${value(depth - 1)} "")`,
      () => pick(["parts[1]", "parts[2]", "parts[NF]", "table[$1]", "$(NR % 3)"]),
    );

  const test = (depth) =>
    choose(
      () => `${value(depth)} ${pick(["==", "!=", "<", ">", "<=", ">="])} ${value(depth)}`,
      () => `${pick(FIELDS)} ${pick(["==", "!=", "<", ">", "<=", ">="])} ${leaf()}`,
      () => `${value(depth)} ${pick(["~", "!~"])} ${pick(REGEXES)}`,
      () => `NR ${pick(["==", "!=", "<", ">", "<=", ">=", "%"])} ${pick(["1", "2", "4"])}`,
      () => `${pick(["", "!"])}${pick([pick(REGEXES), value(depth), "flag", "($1 in table)"])}`,
      () => (depth > 0 ? `((${test(depth - 1)}) ${pick(["&&", "||"])} (${test(depth - 1)}))` : "NF"),
    );

  const print = (depth) =>
    choose(
      () => "print",
      () => `print(${times(1, 3, () => value(depth)).join(", ")})`,
      () => `printf(${format(value(depth), pick(["\\n", ""]))})`,
    );

  const edit = () =>
    choose(
      () => `${pick(["$1", "$2", "$4", "$0", "$(NF + 1)"])} = ${value(1)}`,
      () =>
        `${pick(["sub", "gsub"])}(${pick(REGEXES)}, ${pick(['""', '"<&>"', '"Z"'])}${pick(["", ", $2", ", s"])})`,
      () => pick(["NF = 2", "$1 = $1"]),
    );

  const update = (slot = pick(["n", "m"])) =>
    choose(
      () => `${slot}++`,
      () => `${slot} ${pick(["+=", "+=", "-="])} ${pick([pick(FIELDS), value(1)])}`,
      () => `if ($2 ${pick(["<", ">"])} ${slot}) ${slot} = $2`,
      () => `${slot} = ${pick([pick(FIELDS), number(1)])}`,
    );

  const remember = () =>
    choose(
      update,
      update,
      () => `s = ${pick(["s $1", 's "," $2', text(1), "$3"])}`,
      () => `v = ${value(1)}`,
      () => `flag = ${pick(["0", "1", "!flag"])}`,
    );

  const statement = (depth) =>
    depth <= 0
      ? choose(
          () => print(1),
          () => print(1),
          edit,
          remember,
          remember,
          () => pick(["table[$1]++", "table[$1] = $2", "delete table[$1]"]),
        )
      : choose(
          () => statement(0),
          () => statement(0),
          () => `if (${test(1)}) ${block(depth - 1)}${chance(0.4) ? ` else ${block(depth - 1)}` : ""}`,
          () => `if (${test(0)}) { ${statement(0)}; ${pick(["next", "next", "exit", "getline"])} }`,
          () =>
            `for (i = 1; i <= NF && i < 5; i++) { if ($i ~ ${pick(REGEXES)}) ${pick(["continue", "break", "next"])}; ${statement(0)} }`,
          () =>
            `for (j = ${pick(["1; j <= NF; j++", "NF; j > 0; j--"])}) ${pick(["n += $j", "print j, $j", "$j = toupper($j)", "s = s $j"])}`,
          () => `k = 2; ${pick([`while (k-- > 0) ${block(0)}`, `do ${block(0)} while (--k)`])}`,
        );

  const block = (depth) => `{ ${times(1, 2, () => statement(depth)).join("; ")} }`;
  const pattern = () =>
    pick([
      "",
      "",
      test(1),
      test(0),
      test(0),
      pick(["!seen[$1]++", "seen[$1]++", "++seen[$3] == 2", "/b/, /0/", "NR == 2, NR == 4"]),
    ]);
  const end = () =>
    `END { print ${pick(["n", "n + 0, m", "s", "n, NR", "m, s, v", "$1, NF", "length(table), n"])} }`;
  const begin = () =>
    pick([
      "",
      "",
      "",
      'BEGIN { OFS = "-" } ',
      'BEGIN { FS = "," } ',
      'BEGIN { n = 0; s = "" } ',
      'BEGIN { FS = "[ ,]+"; m = 5 } ',
    ]);
  const guarded = (action) => (chance(0.3) ? `if (${test(0)}) ${action}` : action);
  const gather = () => `${update("total[$1]")}${chance(0.4) ? `; ${guarded(update("other[$1]"))}` : ""}`;

  const kinds = {
    expression: () => `awk '{ print(${value(3)}) }' data`,
    filter: () =>
      `awk '${begin()}${pattern()} { ${chance(0.4) ? `${edit()}; ` : ""}${guarded(print(1))}${chance(0.1) ? "; exit" : ""} }' data`,
    totals: () =>
      `awk '${begin()}${pattern()} { ${times(1, 2, () => guarded(remember())).join("; ")} } ${end()}' ${pick(["data", "data", "empty"])}`,
    groups: () =>
      `awk '${pattern()} { ${gather()} } END { for (key in total) print key, total[key], other[key]${pick(["", "; print length(total)"])} }' data | sort`,
    lookUp: () =>
      `awk 'NR == FNR { ${update("table[$1]")}; next } ${pick(["", "$1 in table", "!($1 in table)", test(0)])} { print FNR, table[$1], $2 }' ${pick(["keys", "keys", "empty"])} data`,
    loop: () =>
      `awk '${begin()}${times(1, 3, () => `${pattern()} ${block(2)}`).join(" ")} ${chance(0.6) ? end() : ""}' data${chance(0.2) ? " keys" : ""}`,
  };
  return kinds;
}
