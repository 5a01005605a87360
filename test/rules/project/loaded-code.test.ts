import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame, runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";

test("settings reach the script, and programs only if they are exported", async () => {
  const settings = `home=/srv
config="$config/more"
hosts=(a "b c")
ports[web]=80
TOKEN=hidden
BASH_HELPERS=own
export SHOWN=yes
unset OLD
`;
  const script = `config="it's"; export OLD=1; declare -A ports=([ssh]=22)
. ./app.conf
echo "$home $config \${hosts[1]} \${#hosts[@]} \${ports[web]} \${ports[ssh]} $TOKEN $BASH_HELPERS $HOME"
env | grep -E '^(TOKEN|SHOWN|OLD|home|config)=' | sort
for name in $(cat names); do echo "\${!name}"; done`;
  await expectSame(script, { files: { "app.conf": settings, names: "TOKEN\nSHOWN\n" }, warns: true });
});

test("plain assignments follow `set -a`", async () => {
  const script = 'set -a; . ./a.env; set +a; . ./b.env\nprintenv FIRST SECOND; echo "$SECOND"';
  await expectSame(script, {
    files: { "a.env": 'FIRST="two\nlines \\$x"\n', "b.env": "# note\nSECOND='2'\n" },
  });
});

test("loaded code sets a caller's local, and keeps its redirections and status", async () => {
  const script = `load() { eval "$(cat "$1")" >> log; }
outer() { local title=old; load code || echo "failed $?"; echo "$title"; }
title=global; outer; echo "$title"; cat log`;
  await expectSame(script, { files: { code: 'echo "was $title"; title=new; (exit 4)\n' } });
});

test("an exit in loaded code ends its subshell, or the script", async () => {
  const script =
    '(. ./stop.conf; echo no); echo "status $?"\nsaid=$(. ./stop.conf; echo no); echo "$said"\n. ./stop.conf\necho no';
  await expectSame(script, { files: { "stop.conf": "echo stopping; exit 3\n" } });
});

test("code in a pipeline sees the variables that its text names, and a function's arguments", async () => {
  const script = `shout() { echo "$1!"; }
with() { local setting=$(cat setting); eval $setting '"$@"'; }
depth=2; name=de$(cat end)
filter=$(printf '%s | %s' 'head -n "$depth"' "$(cat tool)")
seq 5 | eval "$filter"
echo "$(eval "echo \\$$name")"
with printenv MODE; with shout "a b"`;
  await expectSame(script, { files: { tool: "tac\n", end: "pth\n", setting: "MODE=fast\n" }, warns: true });
});

test("the functions of a library that is read at run time can be called", async () => {
  const files = {
    "x/lib.sh": 'count() { total=$((total + $1)); echo "at $total"; }\nloud() { tr a-z A-Z; }\n',
  };
  const script =
    'total=1\n. "$(cat folder)/lib.sh"\ncount 2; count 3 > file; echo quiet | loud; echo "$total"';
  await expectSame(script, { files: { ...files, folder: "x\n" }, warns: true });
});

test.each(["my_fn", "my-fn", "my.fn"])("%s may be a function of loaded code", async (name) => {
  const { diagnostics } = await translate(`. "$1"\n${name}`);
  expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining(name) }]);
});

test("`eval set --` takes quoted words, beside the old arguments", async () => {
  const script = `eval "set -- $(cat options)" '"$@"' last
printf '<%s>' "$@"
extra=$(cat options); eval set -- -x $extra "\\"one word\\""
printf '<%s>' "$@"`;
  await expectSame(script, { files: { options: "-Da=b\\ c 'd e'\n" }, args: ["old one"], native: true });
});

test("a here-document that is evaluated is translated", async () => {
  const script = `read -rd '' defaults <<'END'
size=3
describe() { echo "size $size"; }
END
eval "$defaults"; describe`;
  expect((await expectSame(script)).code).toContain("def describe");
});

test("an exported function reaches bash", async () => {
  await expectSame(`tag() { echo "<$1>"; }\nexport -f tag\necho a b | xargs -n1 bash -c 'tag "$0"'`);
});

test("a subcommand is found in PATH even if it cannot be run", async () => {
  const script = `PATH=$PWD/bin:$PATH
IFS=: folders=($PATH); echo "\${folders[0]##*/}"
found=$(command -v "app-$1"); echo "\${found##*/}"`;
  await expectSame(script, { files: { "bin/app-list": "# Lists.\n" }, args: ["list"] });
});

test("what loaded code unsets is unset", async () => {
  const script = `A=1; b=2; c=3; d=4
load() { . ./x.conf; echo "\${b-gone} $b"; }
load; echo "\${A-gone}|$A|$c|\${d+set}"; [[ -v d ]] || echo "no d"; echo "$A" | tr a b`;
  await expectSame(script, { files: { "x.conf": "unset A b c d\n" } });
});

test("programs see what the script assigns to a variable that loaded code has exported", async () => {
  const script = `MODE=a; level=1
. ./x.conf
MODE=c; level=3; sh -c 'echo $MODE $level'; MODE=z sh -c 'echo $MODE'
. ./y.conf
sh -c 'echo \${MODE-none}'`;
  await expectSame(script, {
    files: { "x.conf": "export MODE=b\nexport level\n", "y.conf": "unset MODE\n" },
  });
});

test("a function that loads code shares only what is set by then", async () => {
  const script = `load() { . ./x.conf; }
outer() { local mine=5; early=1; (load); }
outer; late=2; echo "$late"`;
  const { code } = await expectSame(script, { files: { "x.conf": 'echo "$mine $early"\n' } });
  expect(code).not.toContain("vars.late");
});

test("a file can call a function that the script has no use for, and sees the script's arguments", async () => {
  const script = 'entry() { echo "$1: $2"; }\n. ./menu.conf\nfor each; do echo "$first $each"; done';
  await expectSame(script, { files: { "menu.conf": "entry a b\nfirst=$1\n" }, args: ["x", "y"] });
});

test("a plug-in's function is found by a name that is put together, and calls the script's", async () => {
  const script = 'note() { echo "> $*"; }\nnote start\n. "$(cat folder)/$1.sh"\n"do_$1" 2 3';
  const files = { folder: "x\n", "x/add.sh": "do_add() { note $(($1 + $2)); }\n" };
  await expectSame(script, { files, args: ["add"], warns: true });
});

test("code is read from a redirected standard input", async () => {
  await expectSame('source /dev/stdin <<< "$(cat code)"; echo "$size"', { files: { code: "size=8\n" } });
});

test("the umask of loaded code holds afterwards", async () => {
  await expectSame(". ./x.conf; echo a > made; stat -c %a made", { files: { "x.conf": "umask 027\n" } });
});

test("an exit trap of loaded code does not run early", async () => {
  const files = { "x.conf": "trap 'rm data' EXIT\n", data: "kept\n" };
  const { code } = await translate(". ./x.conf; cat data");
  const { seen, stderr } = runIn([NU, "-n"], code, { files });
  expect(seen.stdout).toBe("kept\n");
  expect(stderr).toContain("exit trap");
});

test("names that differ only in case stay apart around loaded code", async () => {
  const script = `export http_proxy=low HTTP_PROXY=high\n. ./x.conf\nsh -c 'echo $http_proxy $HTTP_PROXY'`;
  await expectSame(script, { files: { "x.conf": "http_proxy=$http_proxy-$HTTP_PROXY\n" } });
});

test("a script that uses no arguments gives a file none", async () => {
  expect((await translate(". ./x.conf; echo done")).code).not.toContain("...$args }");
});
