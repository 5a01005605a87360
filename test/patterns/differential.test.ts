import { describe, expect, test } from "vitest";
import { matchesStage } from "../../src/engine/patterns/matches.js";
import { readRegex, regexTest } from "../../src/engine/patterns/regex.js";
import { readReplacement, replaceStage } from "../../src/engine/patterns/replace.js";
import { bashRegexGroups, shellReplace, shellTest, shellTrim } from "../../src/engine/patterns/shell.js";
import { IT } from "../../src/engine/patterns/where.js";
import { textValue } from "../../src/engine/value.js";
import { variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { rounds, seeded } from "../support/random.js";
import { lacks } from "../support/tools.js";
import { perlRegex, posixRegex, shellPattern, subjects } from "./generate.js";
import { compare, piece, shellQuote, unknown, using } from "./support.js";

const SUBJECT = variable("text");

function expectAgreement(seed, count, leastShare, makeCase, setup = "") {
  const random = seeded(seed);
  const { share, differences } = compare(
    Array.from({ length: rounds(count) }, () => makeCase(random)),
    { setup },
  );
  expect(differences.slice(0, 8)).toEqual([]);
  expect(share).toBeGreaterThan(leastShare);
}

function feed(lines) {
  return `printf '%s\\n' ${lines.map(shellQuote).join(" ")} |`;
}

function replacedIn(texts, regex, replacement, options) {
  const stage = using([regex, replacement, options], replaceStage);
  return using([stage], () => eachText(texts, nu`${SUBJECT} | ${stage}`));
}

function eachText(texts, body) {
  return nu`[${texts}] | each {|${SUBJECT}| ${body} } | to text`;
}

describe.skipIf(lacks("grep"))("against grep", () => {
  const FLAGS = { basic: "-G", extended: "-E", perl: "-P" };
  const grepCase = (random, dialect, onlyMatching, atRunTime) => {
    const pattern = dialect === "perl" ? perlRegex(random) : posixRegex(random, dialect === "basic");
    // PCRE's classes and letters outside ASCII differ from one version of grep to the next.
    const lines = subjects(random, 12).map((line) => (dialect === "perl" ? line.replaceAll("é", "c") : line));
    const ignoreCase = random.chance(0.15);
    const flags = `${FLAGS[dialect]}${ignoreCase ? "i" : ""}${onlyMatching ? "o" : ""}`;
    return {
      bash: `${feed(lines)} grep ${flags} -e ${shellQuote(pattern)}`,
      build: () => {
        const regex = readRegex([atRunTime ? unknown(pattern) : pattern], { dialect, ignoreCase });
        return using([regex], () => {
          if (!onlyMatching) return nu`[${lines}] | where ${regexTest(IT, regex)} | to text`;
          return using(
            [matchesStage(regex)],
            (stage) => nu`[${lines}] | ${stage} | compact --empty | to text`,
          );
        });
      },
    };
  };

  test.each(["basic", "extended", "perl"])("%s regexes select the same lines and matches", (dialect) => {
    expectAgreement(1, 80, 0.8, (random) => grepCase(random, dialect, random.chance(0.6), false));
  });

  test.each(["basic", "extended"])(
    "%s regexes that are known only at run time select the same lines",
    (dialect) => {
      expectAgreement(2, 60, 0.9, (random) => grepCase(random, dialect, false, true));
    },
  );
});

test.skipIf(lacks("grep"))("neighbouring repeats of one thing survive Nushell's optimiser", () => {
  const lines = ["b", "bb", "bbab", "ab", "bbabab", "baab", "babbab"];
  const repeats = ["*", "+", "?", "*?", "??"];
  const triples = ["*", "+"].flatMap((left) =>
    repeats.flatMap((middle) => [`b${left}a${middle}b+`, `b${left}(.)${middle}b*`]),
  );
  const patterns = [...triples, ...triples.map((triple) => `^(?:${triple})+$`), "^(?:b+(?:ab+)?)+$"];
  const search = (pattern, dialect, written) => ({
    bash: `${feed(lines)} grep -Po ${shellQuote(pattern)}`,
    build: () =>
      using(
        [using([readRegex([written], { dialect })], matchesStage)],
        (stage) => nu`[${lines}] | ${stage} | compact --empty | to text`,
      ),
  });
  const atRunTime = ["b+a?b+", "[bc]+.*[bc]+"].map((pattern) =>
    search(pattern, "extended", unknown(pattern)),
  );
  expect(compare([...patterns.map((pattern) => search(pattern, "perl", pattern)), ...atRunTime])).toEqual({
    share: 1,
    differences: [],
  });
});

describe.skipIf(lacks("sed"))("against sed", () => {
  test("substitutions give the same text", () => {
    expectAgreement(3, 120, 0.6, (random) => {
      const [isBasic, all, multiline] = [random.chance(0.5), random.chance(0.5), random.chance(0.15)];
      const pattern = posixRegex(random, isBasic);
      const parts = [
        "x",
        "&",
        "<&>",
        "\\&",
        "$1",
        "\\\\",
        "\\t",
        "\\x26",
        ...(pattern.includes(isBasic ? "\\(" : "(") ? ["\\1", "[\\1]"] : []),
      ];
      const atRunTime = random.chance(0.15);
      const replacement = random
        .times(0, 3, () =>
          random.pick(atRunTime ? parts.slice(0, 7) : [...parts, "\\U&", "\\u&", "\\L&", "\\E"]),
        )
        .join("");
      const occurrence = random.chance(0.2) ? 2 + random.below(2) : 1;
      // sed steps by bytes after an empty match.
      const texts = subjects(random, 10, ["\n"]).map((text) => text.replaceAll("é", "c"));
      const script = `s/${pattern}/${replacement}/${occurrence}${all ? "g" : ""}${multiline ? "M" : ""}`;
      const input = texts.map((text) => shellQuote(text.replaceAll("\n", "N")));
      return {
        bash: `printf '%s\\n' ${input.join(" ")} | sed ${isBasic ? "" : "-E"} -e 'y/N/\\n/' -e ${shellQuote(script)} || (exit 2)`,
        build: () => {
          const regex = readRegex([pattern], {
            dialect: isBasic ? "sed-basic" : "sed-extended",
            multiline,
            newlines: true,
          });
          return replacedIn(
            texts,
            regex,
            readReplacement([atRunTime ? unknown(replacement) : replacement], "sed"),
            { all, occurrence },
          );
        },
      };
    });
  });
});

describe.skipIf(lacks("gawk"))("against awk", () => {
  test("gsub gives the same text", () => {
    expectAgreement(4, 80, 0.7, (random) => {
      const pattern = posixRegex(random, false).replaceAll("\\b", "\\y").replace("\\1", "\\t");
      const replacement = random.times(0, 4, () => random.pick(["x", "&", "\\", "\\", "$"])).join("");
      const texts = subjects(random, 10).map((text) => text.replaceAll("é", "c"));
      const hide = (text, isAllowed) => (isAllowed && random.chance(0.3) ? unknown(text) : text);
      const pieces = [hide(pattern, !/[|(?*{]/.test(pattern)), hide(replacement, true)];
      return {
        bash: `${feed(texts)} P=${shellQuote(pattern)} R=${shellQuote(replacement)} gawk '{ gsub(ENVIRON["P"], ENVIRON["R"]) } 1'`,
        build: () => {
          return replacedIn(
            texts,
            readRegex([pieces[0]], { dialect: "awk" }),
            readReplacement([pieces[1]], "awk"),
            { all: true },
          );
        },
      };
    });
  });
});

describe.skipIf(lacks("bash"))("against bash", () => {
  const subject = textValue(SUBJECT);
  const loop = (texts, body) => `for x in ${texts.map(shellQuote).join(" ")}; do ${body}; done`;

  function shellCase(random, extglob, atRunTime) {
    const written = shellPattern(random, { extglob });
    // At run time, `!( )` is right only at the end.
    const text = atRunTime ? written.replaceAll("!(", "@(") : written;
    const quoted = random.chance(0.25) ? random.pick(["a", "*", ".", "[a]", "\\", ""]) : "";
    const pattern = [
      piece(quoted, { quoted: true, atRunTime: quoted !== "" && random.chance(0.5) }),
      piece(text, { atRunTime }),
    ];
    const options = { extglob };
    const replacement = random.pick(["", "X", "<&>", "$0", "\\&"]);
    const replace = (where) => shellReplace(subject, pattern, where, [piece(replacement)], options);
    const forms = [
      ['$([[ $x == "$q"$p ]] && echo true || echo false)', () => shellTest(subject, pattern, options)],
      ['${x%"$q"$p}', () => shellTrim(subject, pattern, "end", false, options)],
      ['${x%%"$q"$p}', () => shellTrim(subject, pattern, "end", true, options)],
      ['${x#"$q"$p}', () => shellTrim(subject, pattern, "start", false, options)],
      ['${x##"$q"$p}', () => shellTrim(subject, pattern, "start", true, options)],
      ['${x/"$q"$p/$r}', () => replace("first")],
      ['${x//"$q"$p/$r}', () => replace("all")],
      ['${x/#"$q"$p/$r}', () => replace("start")],
      ['${x/%"$q"$p/$r}', () => replace("end")],
    ];
    const [form, build] = random.pick(extglob && atRunTime ? forms.slice(0, 3) : forms);
    const texts = subjects(random, 10, ["\n"]);
    const body = form.startsWith("$(") ? form.slice(2, -1) : `printf '%s\\n' "${form}"`;
    const setup = `p=${shellQuote(text)} q=${shellQuote(quoted)} r=${shellQuote(replacement)}`;
    return {
      bash: `${setup}; ${loop(texts, body)}`,
      build: () => using([build()], (body) => eachText(texts, body)),
    };
  }

  test.each([
    ["plain patterns", false, false, 0.95],
    ["plain patterns that are known only at run time", false, true, 0.95],
    ["extglob patterns", true, false, 0.6],
    ["extglob patterns that are known only at run time", true, true, 0.95],
  ])("%s test, trim and replace alike", (_, extglob, atRunTime, leastShare) => {
    expectAgreement(5, 60, leastShare, (random) => shellCase(random, extglob, atRunTime), "shopt -s extglob");
  });

  test("=~ gives the same BASH_REMATCH", () => {
    expectAgreement(6, 60, 0.75, (random) => {
      const [pattern, texts] = [posixRegex(random, false), subjects(random, 10)];
      return {
        bash: `p=${shellQuote(pattern)}; ${loop(texts, '[[ $x =~ $p ]]; echo "${#BASH_REMATCH[@]} ${BASH_REMATCH[*]}"')}`,
        build: () =>
          using([bashRegexGroups(subject, [piece(pattern)])], (groups) =>
            eachText(texts, nu`let groups = ${groups}; $"($groups | length) ($groups | str join ' ')"`),
          ),
      };
    });
  });
});
