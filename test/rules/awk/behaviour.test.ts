import { describe, expect, test } from "vitest";
import { translateTraced } from "../../../src/library/translate.js";
import { expectSame } from "../../support/behaviour.js";
import { lacks } from "../../support/tools.js";

const files = {
  rows: "a 1\nb 22 x\n\nc -3\na 4.5\n",
  csv: 'id,name\n1,"x,y"\n,\n',
  keys: "a\nc\n",
  empty: "",
  crlf: "a b\r\nc d\r\n",
};

/** Runs several commands as one script. `awk` is gawk on both sides. */
function same(commands, scenario = {}) {
  const script = commands
    .map((command, at) => `echo "== ${at}"\n${command.replace(/\bawk\b/g, "gawk")}\n`)
    .join("");
  return expectSame(script, { files, native: true, ...scenario });
}

describe.skipIf(lacks("gawk"))("awk", () => {
  test("a ~ in the name of an output file is not the home folder", () =>
    same(
      [
        `awk -v out='~/given' '{ print > out }' keys`,
        `awk -v out="$FOLDER/unknown" '{ print >> out }' keys`,
        `echo '~/field' | awk '{ out = $1; print > out; close(out); print "again" > out }'`,
        `awk '{ print > "~/" $1 }' keys`,
        `awk '{ print > ENVIRON["FOLDER"] "/environment" }' keys`,
      ],
      { files: { ...files, "~/": "", "home/given": "mine\n" }, env: { HOME: "home", FOLDER: "~" } },
    ));

  test("nor is one in the name of a file that getline reads", () =>
    same(
      [
        `awk -v from="$FOLDER/here" 'BEGIN { print (getline line < from), line }'`,
        `awk -v from="$FOLDER/away" 'BEGIN { print (getline line < from), line }'`,
      ],
      {
        files: { "~/here": "right\n", "home/here": "wrong\n", "home/away": "wrong\n" },
        env: { HOME: "home", FOLDER: "~" },
      },
    ));

  test("negates the whole of a test with several subscripts", () =>
    same([`awk '!($1, $2) in seen { print; seen[$1, $2] }' rows rows`]));

  test("`..` after a link is the parent of its target, among several files", () =>
    same(
      [
        "ln -s deep/er link",
        ...["{ print }", "{ print FILENAME, $0 }", "{ print FNR, ++count, $0 }"].map(
          (program) => `awk '${program}' link/../a link/../b`,
        ),
      ],
      {
        files: { "deep/er/": "", "deep/a": "right\n", "deep/b": "right\n", a: "wrong\n", b: "wrong\n" },
        native: false,
      },
    ));

  test("writes numbers as awk does", () =>
    same([
      `printf '%s\\n' 1e6 999999.5 1234567.8 0.0001 0.00001234567 -0.5 1e30 100000.25 123456.5 1.5e-20 -2e15 0.1 | awk '{ print $1 + 0, $1 * 3 }'`,
      `awk 'BEGIN { print 7 / 2, 6 / 2, 2 ^ 0.5, 2 ^ -1, -7 % 3, 7.5 % 2, int(-3.9), 1e3, sqrt(16), exp(1), log(10), atan2(0, -1), atan2(-1, 0) }'`,
      `awk 'BEGIN { f = 1; for (i = 1; i <= 25; i++) f *= i; print f }'`,
      `awk 'BEGIN { OFMT = "%.2f"; x = 22 / 7; print x, 4 / 2, x "" }'`,
      `awk 'BEGIN { printf "%c%c %5.1e %x %o|%*d|%-*s|\\n", 65, "bc", 1234.5, 255, 8, 4, 7, 3, "a"; printf "%2$s %1$s\\n", "a", "b" }'`,
    ]));

  test("keeps unset variables apart from 0 and the empty string", () =>
    same([
      `awk '{ sum += $2 } END { print sum; print sum + 0 }' empty`,
      `awk '/zzz/ { n++ } END { print "[" n "]" }' rows`,
      `printf '0\\n0.0\\n\\n' | awk '$1 != last { print NR } { last = $1 }'`,
      `printf -- '-1\\n-2\\n' | awk '$1 > max { max = $1 } END { print "[" max "]" }'`,
      `awk '{ print ($3 == 0), ($3 == ""), ($3 < 1) }' rows`,
      `awk '{ if (seen[$1]) n++ } END { print length(seen) }' rows`,
      `awk -F, 'END { print $1 "|" $NF "|" NR }' empty`,
    ]));

  test("takes values from the shell", () =>
    same(
      [
        `awk -v text="$1" 'BEGIN { print text, length(text) }'`,
        `awk -v limit="$2" '$2 > limit { print $1 } NR == limit' rows`,
        `awk -F "$3" '{ print NF, $2 }' csv`,
        `awk -v pattern="$4" '$0 ~ pattern { gsub(pattern, "<&>"); print }' rows`,
        `awk '$1 == "'"$5"'" { print $2 }' rows`,
        `for n in 1 2; do awk "NR == $n { print \\$$n }" rows; done`,
        `program='{ print $1 }'; awk "$program" rows`,
        `line=x f=y; awk -v a="$line" -v b="$f" '{ print $1 a, $2 b }' rows`,
        `export TAG=t; awk 'BEGIN { print ENVIRON["TAG"] ENVIRON["ABSENT"] }'`,
        `awk '{ print tag $1 }' tag=1 keys tag=2 keys`,
      ],
      { args: ["a\\tb\\101", "2", ",", "^[ab] ", "a"] },
    ));

  test("reads files, standard input and lists of files", async () => {
    await same([`awk '{ print NR, $1 }' "$@"`, `awk '{ print FILENAME, FNR, NR }' k*s empty rows`], {
      args: ["keys", "rows"],
    });
    await same([`awk '{ print $2 }' "$@"`], { stdin: "x y\n" });
    await same([
      `echo c | awk 'NR == FNR { has[$1]; next } $1 in has' - rows`,
      `echo c | awk '{ print NR $1 }' keys - keys`,
      `awk 'NR == FNR { has[$1]; next } !($1 in has)' empty rows`,
      `awk 'NR == FNR { if (FNR > 1) has[$1]; next } !($1 in has)' keys rows`,
      `awk '/[bc]/ { print FILENAME; nextfile }' rows keys`,
      `awk '{ sub(/\\r$/, "!"); print }' crlf`,
      `awk '{ print $1 }' <(echo p q) < rows`,
    ]);
  });

  test("works in functions, captures, pipes and redirections", () =>
    same([
      `second() { awk '{ print $2 }'; }; second < rows; echo "p q" | second; got=$(echo r s | second); echo "$got"`,
      `got=$(awk '{ n += $2; print n }' rows); echo "[$got]"`,
      `awk 'BEGIN { print "top" } { print $1 } END { print "end" }' rows | tail -n 3`,
      `awk 'prev { print prev } { prev = $1 }' <<< $'a\\nb' > out; cat out`,
      `awk '{ print $1 }' rows | while read -r word; do echo "<$word>"; done`,
      `awk '{ printf "%s\\n\\n", $1 }' keys | wc -l`,
      `total=0; for f in rows keys; do total=$((total + $(awk 'END { print NR }' $f))); done; echo $total`,
    ]));

  test("gives awk's status", async () => {
    await same([
      `awk '{ print }' absent 2>/dev/null; echo $?`,
      `awk '{ print $1 }' keys absent rows 2>/dev/null; echo $?`,
      `awk '$1 == "b" { exit 3 } { print } END { print "end" }' rows; echo $?`,
      `awk 'BEGIN { exit 4 } { print } END { print NR }' rows; echo $?`,
      `awk 'BEGIN { if (1 > 2) exit; print "a" } END { if (NR) exit NR; print "b" }' rows; echo $?`,
      `awk '{ for (i = 1; i <= NF; i++) if ($i == "x") exit 5; print }' keys rows keys; echo $?`,
      `awk '{ print 6 / ($2 - 22) }' rows 2>/dev/null; echo $?`,
      `for v in 1.5 3; do if awk -v v=$v 'BEGIN { exit !(v > 2) }'; then echo above; else echo below; fi; done`,
    ]);
    await same([`set -e; awk '/b/ { bad = 1 } END { exit bad }' rows; echo unreached`]);
  });

  test("translates functions, getline, arrays and redirections", () =>
    same([
      `awk 'function odd(n) { return n % 2 } function pick(list, n) { return list[n] suffix } BEGIN { suffix = "!"; split("p q", words) } { print pick(words, odd(NR) + 1) }' rows`,
      `awk 'function trim(s) { gsub(/^ +| +$/, "", s); return s } { print "[" trim(" " $1 " ") "]" }' keys`,
      `awk '{ if ((getline other < "keys") > 0) print $1, other; else close("keys") }' rows`,
      `awk 'BEGIN { print (getline x < "absent"); getline; print "first", $1 } { print NR, $1 }' keys`,
      `awk '{ v[NR] = $2 } END { n = asort(v); for (i = 1; i <= n; i++) print v[i] }' rows`,
      `awk '{ c[$1]++ } END { n = asorti(c, k); for (i = 1; i <= n; i++) print k[i], c[k[i]] }' rows`,
      `awk '{ c[$1] += $2 } END { PROCINFO["sorted_in"] = "@val_num_desc"; for (k in c) print k }' rows`,
      `awk 'BEGIN { split("a c", list); for (i in list) want[list[i]] } $1 in want' rows`,
      `awk '{ pair[$1, NR % 2] = $2; delete pair["a", 1] } END { print (("b", 0) in pair), length(pair) }' rows`,
      `awk '{ switch ($1) { case "a": case "b": print "early"; break; case /c/: print "c"; break; default: print "none" } }' rows`,
      `awk '{ print > "all"; print $1 >> "firsts"; close("all") }' keys`,
      `awk -v FPAT='([^,]*)|("[^"]+")' '{ print NF, $2 }' csv`,
      `awk '{ sub(/q/, "", $4); print NF }' rows`,
      `awk 'BEGIN { print "a"; system("echo made"); print "b" }'`,
    ]));

  test("remembers across groups and files", () =>
    same([
      `awk '!seen[$1]++ { print FILENAME, $1 }' keys rows`,
      `awk '/c/, /b/ { print FNR }' keys rows`,
      `awk '{ all[NR % 2]++ } !seen[$1]++ { new[NR % 2]++ } END { for (k in all) print k, all[k], new[k] }' rows | sort`,
      `awk '{ key = $1 "/" NF; n[key]++ } END { for (key in n) print key, n[key] }' rows | sort`,
      `awk 'NR % 2 { split("", had) } !($1 in had) { print; had[$1] }' rows`,
      `awk -F, '{ $0 = substr($0, 3); print $1 "|" }' csv`,
    ]));

  test("keeps the program's names from clashing with Nushell's", () =>
    same([
      `awk 'function fields(in_) { return in_ "!" } function first(it) { return -it } { env = $1; nu = $2; print fields(env), first(nu), first(-1) }' rows`,
      `awk '{ line = $1; f = $2; row = NR; print row, f, line, $0 }' rows`,
      `awk '{ rows[$1] += $2; count++ } END { for (it in rows) print it, rows[it] / count, NR }' rows | sort`,
      `cat keys > other; awk -i inplace -v inplace::suffix=.old '{ print FNR, $0 }' keys other; cat keys other.old`,
    ]));

  test("warns where the order of an array's keys can change the result", async () => {
    const { diagnostics } = await translateTraced(
      `awk '{ c[$1]++ } END { for (k in c) printf "%s ", k }' rows`,
      {},
    );
    expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("order") }]);
  });
});

test.each([
  `{ print $2 }`,
  `{ print $1, $NF }`,
  `{ s += $1 } END { print s }`,
  `{ s += $1 } END { printf "%d\\n", s }`,
  `$3 == "x"`,
  `$2 > 10 { print $1 }`,
  `/a/ { print $2 }`,
  `!seen[$0]++`,
  `!seen[$1]++`,
  `{ c[$1]++ } END { for (k in c) print k, c[k] }`,
  `{ s[$1] += $2 } END { for (k in s) print k, s[k] }`,
  `{ for (i = 1; i <= NF; i++) c[$i]++ } END { for (w in c) print w, c[w] }`,
  `NR > 1`,
  `NR == 3`,
  `NF`,
  `END { print NR }`,
  `END { print }`,
  `/a/ { n++ } END { print n }`,
  `$1 > max { max = $1 } END { print max }`,
  `{ print NR, $0 }`,
  `/a/, /b/`,
  `{ gsub(/a/, "b") } 1`,
  `{ $1 = "" } 1`,
  `length > 80`,
])("%s is one pipeline", async (program) => {
  const { code } = await translateTraced(`awk '${program}' rows`, {});
  const [own] = code.replace(/^#!.*\n/, "").split("\n\n# ");
  expect(own).toMatch(/^(try \{\s*)?(print \(\s*)?open --raw/);
  expect(own).not.toMatch(/\b(mut|for|upsert \$)|\^awk/);
});

test.each([
  [`awk '{ system("rm " $1) }'`, "runs a shell command"],
  [`awk '{ print | "sort -u" }'`, "pipes its output"],
  [`awk "{ print $1 }"`, "spliced into its code"],
  [`awk '{ print $1 '`, "unexpected end at line 1"],
  [`awk '{ sub(/%/, "", $5); if ($5 > 80) print }'`, "a string at some times and a number at others"],
  [`awk '{ kept[NR] = $0; print kept[NR - 2] }'`, "quadratic"],
  [`awk 'function add(n) { sum += n } { add($1) } END { print sum }'`, "changes sum"],
  [`awk 'BEGIN { print rand() }'`, "random numbers"],
  [`awk 'BEGIN { print strftime() }'`, "strftime is not translated"],
  [`awk '{ RS = $1 }'`, "changes RS"],
  [`awk -f program.awk`, "cannot be read here"],
])("%s stays external and says why", async (script, reason) => {
  const { code, diagnostics } = await translateTraced(script, {});
  expect(code).toContain("^awk");
  expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringContaining(reason) }]);
});

test("a program file is translated where it can be read", async () => {
  const { code } = await translateTraced("awk -f first.awk rows", { readFile: () => "{ print $1 }\n" });
  expect(code).toContain("get word");
});
