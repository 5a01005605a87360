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
const START = ["set -e", "set -o pipefail", "set -eo pipefail", "set -eu", "", "", "", ""];

class Generator {
  functions = [];
  loops = 0;
  counters = 0;
  inFunction = false;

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
      this.functions.length > 0 && (() => this.call(0)),
    );
    // The last stage reads everything first, so the one before it cannot meet a closed pipe.
    const last = this.any(
      () => this.random.pick(FILTERS),
      () => `${this.random.pick(FILTERS)} | ${this.random.pick(FILTERS)}`,
      () => `{ c=$(cat)\n${group()}\n}`,
      () =>
        `while read -r c; do ${this.of('echo "<$c>"', "n=$((n + 1))", '[ "$c" = one ] && echo found')}; done`,
    );
    return `${first} | ${last}`;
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

export function generateProgram(random) {
  const generator = new Generator(random);
  const program = [
    random.pick(START),
    `a=${random.pick(TEXTS)}\nb=${random.pick(TEXTS)}\nc=one\nn=1\nm=0\nlist=(x 'y z')\ndeclare -A map`,
    ...random.times(0, 2, () => generator.definition()),
    random.pick(["", "", "", "", `trap 'echo "$? $m" >> bye' EXIT`]),
    generator.block(2, 4),
    random.pick(["", 'echo "$? ${a-} $b $c $n $m ${list[*]}"']),
    "",
  ].join("\n");
  // Two open descriptors of one file overwrite each other in bash, where the translation appends.
  let files = 0;
  return program.replaceAll("> out", () => `> out${files++}`);
}

/** What every generated program is given. */
export const scenario = { files: { in: "one 1\ntwo 2\n" }, args: ["first", "second one"] };
