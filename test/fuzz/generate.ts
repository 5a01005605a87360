/** Random bash programs that always end, and whose behaviour does not depend on timing. */

const TEXTS = ["one", "'two words'", "''", "7", "-3", "true", "a.b.c", "'*'", "' x '", "0", "/p/q.txt", "é"];
const OPERATORS = [":-none", "-unset", ":+set", "#?", "%.*", "##*/", "/o/0", "// /_", "^^", ":1", ":0:2"];
const FILTERS = [
  "cat",
  "sort",
  "wc -l",
  "tr a-m A-M",
  "grep o",
  "grep -c o",
  "tail -n 1",
  "sed s/o/0/",
  "fold -w 3",
];
const REDIRECTS = ["> out", ">> out", "> /dev/null", ">&2", "2> /dev/null", "< in", "<<< 'p q'"];
const BYTE_SOURCES = [
  "cat blob",
  "head -c 9 blob",
  "tail -c 6 blob",
  "cat < blob",
  "gzip -cn blob",
  "printf 'a\\377\\n'",
];
const BYTE_FILTERS = [
  "cat",
  "tail -c 7",
  "tee copy",
  "tr a b",
  "base64 | base64 -d",
  "(cat)",
  "{ cat; echo end; }",
];
const BYTE_SUMMARIES = ["cksum", "wc -c", "od -An -tx1", "base64", "md5sum"];
const BYTE_FUNCTIONS = { bytes: "echo head; cat blob", relay: "cat" };
const SETTINGS = ["a=loaded", 'b="$c!"', "n=$((m + 2))", "export c=shared", "unset a", 'echo "loading $b"'];
const START = ["set -e", "set -o pipefail", "set -eo pipefail", "set -eu", "", "", "", ""];

class Generator {
  functions = [];
  loops = 0;
  counters = 0;
  inFunction = false;
  /** The files that the program sources, by name. */
  libraries = {};
  /** Functions that read all of their input, and so can stand late in a pipeline. */
  filters = [];

  constructor(random) {
    this.random = random;
  }

  /** Calls one of the makers. Those that do not apply here are false. */
  any(...makers) {
    return this.random.pick(makers.filter(Boolean))();
  }

  of(...choices) {
    return this.random.pick(choices);
  }

  textName = () => this.of("a", "b", "c");
  numberName = () => this.of("n", "m");

  number(depth) {
    const inner = () => this.number(depth - 1);
    return this.any(
      () => String(this.random.below(5)),
      this.numberName,
      () => this.of("$n", "$#", "${#a}", "${#list[@]}", "-2"),
      depth > 0 && (() => `${inner()} ${this.of("+", "-", "*", "<", "==", "&&", "||", "&")} ${inner()}`),
      depth > 0 && (() => `(${inner()}) ${this.of("/", "%")} ${this.of(2, 3, -2)}`),
      depth > 0 && (() => `(${inner()} ? ${inner()} : ${this.numberName()}++)`),
    );
  }

  expansion(depth) {
    return this.any(
      () => `$${this.textName()}`,
      () => `$${this.of("a", "n", "m", "1", "2", "#", "?", "*")}`,
      () => `\${${this.of("a", "b", "c", "1")}${this.random.pick(OPERATORS)}}`,
      () => this.of("${list[0]}", "${list[1]-}", "${list[*]}", "${#list[@]}", "${map[k]-}", "${!list[*]}"),
      () => `$((${this.number(2)}))`,
      depth > 0 && (() => `$( ${this.inSubshell(() => this.block(depth - 1, 2))}\n)`),
      this.functions.length > 0 && (() => `$(${this.call(0)})`),
      () => `$(${this.program()})`,
      () => `$(${this.source()} ${this.of('|| echo "no $c"', "| wc -l", "| sort")})`,
    );
  }

  word(depth) {
    return this.any(
      () => this.random.pick(TEXTS),
      () => `"${this.expansion(depth)}"`,
      () => `"<${this.expansion(depth)}|${this.expansion(0)}>"`,
    );
  }

  words(depth) {
    const several = () => this.of('"$@"', '"${list[@]}"', "$a", "$b", '"${list[@]:1}"');
    return this.random.times(1, 2, () => (this.random.chance(0.25) ? several() : this.word(depth))).join(" ");
  }

  program() {
    const redirect = this.of("", "2>&1", "2>&1", "2> /dev/null", "2>&1 > /dev/null", ">> log 2>&1");
    return `${this.of("", "", "V=1 ")}sh -c 'echo good; echo "bad$V" >&2; exit ${this.of(0, 3)}' ${redirect}`;
  }

  source() {
    return this.any(() => this.program(), this.functions.length > 0 && (() => this.call(0)));
  }

  call(depth) {
    return `${this.random.pick(this.functions)} ${this.random.chance(0.8) ? this.words(depth) : ""}`;
  }

  assignment(depth) {
    return this.any(
      () => `${this.textName()}=${this.word(depth)}`,
      () => `${this.textName()}=${this.expansion(depth)}`,
      () => this.of('[ -z "$a" ] && a=none', "b=${b#t}\nb=${b%s}", "list[${#list[@]}]=$c"),
      () => `${this.textName()}+=${this.word(0)}`,
      () => `${this.numberName()}=$(((${this.number(2)}) % 50))`,
      () => `list${this.of("=", "+=")}(${this.words(0)})`,
      () => `${this.of("list[1]", "list[3]", "map[k]")}=${this.word(0)}`,
      () =>
        this.of("unset a", "unset 'list[0]'", "export b", "shift", "set -- x 'y z'", "((n++))", "((m -= 2))"),
      () => `read -r ${this.of("a", "a b")} <<< ${this.word(0)}`,
    );
  }

  condition(depth) {
    return this.any(
      () => `[ ${this.of("-n", "-z")} ${this.word(0)} ]`,
      () => `[[ ${this.word(0)} ${this.of("==", "!=")} ${this.of("*o*", '"$b"', "7", "true")} ]]`,
      () => `[ "$${this.of("n", "m", "?", "#")}" ${this.of("-eq", "-lt", "-ne")} ${this.random.below(3)} ]`,
      () => `((${this.number(1)}))`,
      () => this.program(),
      () => this.of("true", "false", "env false", "env true", "sh -c 'echo ran; exit 3'", "grep -q o in"),
      this.functions.length > 0 && (() => this.call(0)),
      depth > 0 && (() => `! { ${this.statement(depth - 1)}\n}`),
      depth > 0 && (() => `{ ${this.statement(depth - 1)}\n}`),
    );
  }

  jump() {
    return this.any(
      () => `exit ${this.of(0, 1, 4, "")}`,
      this.inFunction && (() => `return ${this.of(0, 1, 2, "")}`),
      this.loops > 0 && (() => this.of("break", "continue")),
      this.loops > 1 && (() => this.of("break 2", "continue 2")),
    );
  }

  withLoops(loops, make) {
    const outer = this.loops;
    this.loops = loops;
    const made = make();
    this.loops = outer;
    return made;
  }

  inSubshell(make) {
    return this.withLoops(0, make);
  }

  loop(depth) {
    const counter = `i${this.counters++}`;
    const body = `do\n${this.withLoops(this.loops + 1, () => this.block(depth - 1))}\ndone`;
    return this.any(
      () => `for ${this.textName()} in ${this.words(0)}; ${body}`,
      () => `for ${this.numberName()} in ${this.of("1 2", "{1..4}", "$(seq 2)")}; ${body}`,
      () => `for ((${counter} = 0; ${counter} < 2; ${counter}++)); ${body}`,
      () => `{ ${counter}=0; while ((${counter}++ < 2)); ${body}; }`,
      () => `while read -r ${this.of("a", "b c")}; ${body} < ${this.of("in", "<(echo 1; echo 2)")}`,
    );
  }

  pipeline(depth) {
    const group = () => this.inSubshell(() => this.block(depth - 1, 2));
    const first = this.any(
      () => `echo ${this.words(0)}`,
      () => `{\n${group()}\n}${this.of("", " 2>&1")}`,
      () => this.program(),
      () => `(${this.of("cd sub", "b=inner")}; cat in; echo "$b")`,
      this.functions.length > 0 && (() => `${this.call(0)}${this.of("", " 2>&1")}`),
    );
    // The last stage reads everything first, so the one before it cannot meet a closed pipe.
    const last = this.any(
      () => this.random.pick(FILTERS),
      () => `${this.random.pick(FILTERS)} | ${this.random.pick(FILTERS)}`,
      () => `{ c=$(cat)\n${group()}\n}`,
      () => `(${this.of("cd sub", "a=inner", "cd sub && c=inner")}; ${this.random.pick(FILTERS)}; ls -d i*)`,
      this.filters.length > 0 &&
        (() => this.random.times(1, 2, () => this.random.pick(this.filters)).join(" | ")),
      this.filters.length > 0 &&
        (() => `${this.random.pick(this.filters)} ${this.word(0)} | ${this.random.pick(FILTERS)}`),
      () =>
        `while read -r c; do ${this.of('echo "<$c>"', "n=$((n + 1))", '[ "$c" = one ] && echo found')}; done`,
    );
    return `${first} | ${last}`;
  }

  /** Moves bytes that are not text. Only a summary of them is printed. */
  binary() {
    const source = () => this.random.pick(BYTE_SOURCES);
    const first = this.any(
      source,
      source,
      () => `{ ${source()}; ${source()}; }`,
      () => `(${source()})`,
      () => "bytes",
    );
    const stages = this.random.times(0, 2, () => this.of(...BYTE_FILTERS, "relay"));
    const summary = this.random.pick(BYTE_SUMMARIES);
    const flow = [first, ...stages].join(" | ");
    return this.of(`${flow} > out`, `${flow} >> stored`, `${flow} | ${summary}`, `c=$(${flow} | ${summary})`);
  }

  /** Code that comes from a file or from text, known when translating or only at run time. */
  loaded(depth) {
    const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
    const apart = () => {
      const { inFunction } = this;
      this.inFunction = false;
      const code = this.inSubshell(() => this.block(depth - 1, 2));
      this.inFunction = inFunction;
      return code;
    };
    const settings = () => quoted(this.random.times(1, 2, () => this.random.pick(SETTINGS)).join("\n"));
    const redirect = this.of("", "", " > out", " > /dev/null");
    return this.any(
      () => `eval ${quoted(apart())}${redirect}`,
      () => {
        const code = apart();
        const name = `lib${Object.keys(this.libraries).length}.sh`;
        this.libraries[name] = `${code}\n`;
        return `${this.of(".", "source")} ./${name}${redirect}`;
      },
      () => `{ echo ${settings()} > made.conf; . ./made.conf${redirect}; }`,
      () => `eval "$(env echo ${settings()})"${redirect}`,
    );
  }

  compound(depth) {
    const block = () => this.block(depth - 1);
    const test = () => this.condition(depth - 1);
    return this.any(
      () => `if ${test()}; then\n${block()}\n${this.of("", `else\n${block()}\n`)}fi`,
      () =>
        `case ${this.word(0)} in\n${this.of("one", "*o*", "''|7")})\n${block()}\n;;\n*)\n${block()}\nesac`,
      () => `${test()} ${this.of("&&", "||")} ${this.statement(depth - 1)}`,
      () => `(\n${this.inSubshell(block)}\n)`,
      () => `{\n${block()}\n} ${this.random.pick(REDIRECTS)}`,
      () => this.loop(depth),
      () => this.pipeline(depth),
      () => this.pipeline(depth),
      () => this.binary(),
      () => this.loaded(depth),
    );
  }

  statement(depth) {
    if (depth > 0 && this.random.chance(0.45)) return this.compound(depth);
    return this.any(
      () => `echo ${this.words(depth)}${this.of("", "", "", " >&2")}`,
      () => `printf '[%s]\\n' ${this.words(depth)}`,
      () => this.assignment(depth),
      () => this.assignment(depth),
      () => this.condition(0),
      () =>
        this.random.chance(0.5)
          ? `${this.condition(0)} ${this.of("&&", "||")} ${this.jump()}`
          : 'echo "status $?"',
      this.functions.length > 0 &&
        (() => `${this.call(depth)} ${this.of("", "", "> out", "> /dev/null", "2> /dev/null")}`),
    );
  }

  block(depth, most = 3) {
    return this.random.times(1, most, () => this.statement(depth)).join("\n");
  }

  /** A body that only ends in a program. */
  wrapped() {
    const program = () =>
      this.any(
        () => this.source(),
        () => `env printf '%s\\n' "$@" "$a"`,
      );
    return this.any(
      program,
      () => `if ${this.condition(0)}; then ${program()}; ${this.of("", `else ${program()}; `)}fi`,
      () => `case "\${1-}" in one | 7) ${program()} ;; *o*) ${program()} ;; esac`,
    );
  }

  filterDefinition() {
    const name = `filter${this.filters.length}`;
    const body = this.any(
      () => this.random.pick(FILTERS),
      () => `${this.of("cd sub", "a=filtered", 'echo "start ${1-}"')}\n${this.random.pick(FILTERS)}`,
      () => `local line\nwhile ${this.of("", "IFS= ")}read -r line; do echo "\${1-}:$line"; done`,
      () => `local first\nread -r first\n${this.random.pick(FILTERS)}\necho "$first"`,
      () => `c=$(cat)\n${this.block(1, 2)}`,
    );
    this.filters.push(name);
    return `${name}() {\n${body}\n}`;
  }

  definition() {
    const name = `f${this.functions.length}`;
    this.inFunction = true;
    const locals = this.random.times(
      0,
      2,
      () => `${this.of('local a="$1"', "local b", "local n=2", "local c=x", 'local c="$1"; shift')}\n`,
    );
    const statements = () => `${this.block(2)}${this.of("", "", `\n${this.jump()}`)}`;
    const body = `${locals.join("")}${this.random.chance(0.3) ? this.wrapped() : statements()}`;
    this.inFunction = false;
    this.functions.push(name);
    return `${name}() {\n${body}\n}`;
  }
}

/** Gives a script and the files that it sources. */
export function generateProgram(random) {
  const generator = new Generator(random);
  const program = [
    random.pick(START),
    `a=${random.pick(TEXTS)}\nb=${random.pick(TEXTS)}\nc=one\nn=1\nm=0\nlist=(x 'y z')\ndeclare -A map`,
    ...random.times(0, 2, () => generator.definition()),
    ...random.times(0, 2, () => generator.filterDefinition()),
    random.pick(["", "", "", "", `trap 'echo "$? $m" >> bye' EXIT`]),
    generator.block(2, 4),
    random.pick(["", 'echo "$? ${a-} $b $c $n $m ${list[*]}"']),
    "",
  ].join("\n");
  const sourced = Object.entries(generator.libraries);
  const used = Object.entries(BYTE_FUNCTIONS).filter(([name]) =>
    [program, ...sourced.flat()].some((text) => text.includes(name)),
  );
  // Two open descriptors of one file overwrite each other in bash, where the translation appends.
  let files = 0;
  const apart = (text) => text.replace(/> out|tee copy/g, (found) => `${found}${files++}`);
  return {
    script: apart(used.map(([name, body]) => `${name}() { ${body}; }\n`).join("") + program),
    libraries: Object.fromEntries(sourced.map(([name, text]) => [name, apart(text)])),
  };
}

/** What every generated program is given. */
export const scenario = {
  files: {
    in: "one 1\ntwo 2\n",
    "sub/in": "inner\n",
    "sub/index": "",
    blob: Buffer.from("\xef\xbb\xbfa\0\xff\r\n\x80b\n\n\xc3", "latin1"),
  },
  args: ["first", "second one"],
};
