// The generated inputs. They are the same on every run.
export const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

const PRELUDE = `#!/bin/bash
set -u
root=\${ROOT:-.} verbose=0 failures=0 label=start
hook=\${HOOK:-true}

log() { [ "$verbose" -eq 0 ] || printf '%s: %s\\n' "$label" "$*" >&2; }
fail() { log "failed: $1"; failures=$((failures + 1)); return 1; }
remember() { eval "$1=\\$2"; }

`;

const TASK_LINES = 40;

/** As in a large real script, the functions share globals, call each other and hold awk, sed and `eval`. */
const task = (id, earlier) => `# Reports on the files of step ${id}.
step_${id}() {
  local folder=$1 total=0 file count
  label="step ${id}"
  [ -d "$folder" ] || fail "no $folder" || return
  for file in "$folder"/*.csv; do
    if grep -q "^id${id}," "$file"; then
      count=$(grep -v '^#' "$file" | cut -d, -f2 | sort -u | wc -l)
      total=$((total + count))
    elif [ "$verbose" -gt 1 ]; then
      log "nothing in \${file##*/}"
    fi
  done
  case $total in
    0) step_${earlier} "$root/spare" || fail "$folder is empty" ;;
    *) printf '%-20s %d\\n' "$label" "$total" ;;
  esac
  remember total_${id} "$total"
  "$hook" step_done ${id} "$total"
}

do_report${id}() {
  local largest setting
  largest=$(awk -F, '$3 > most + ${id} { most = $3; name = $1 } END { print name }' "$root/sizes.csv")
  log "the largest is $largest"
  setting=$(sed -n 's/^limit${id} *= *//p' "$root/settings")
  if [[ -z $largest || $setting == off ]]; then
    log "no report ${id}"
    return 0
  fi
  while [ $# -gt 0 ]; do
    case $1 in
      -v) verbose=$((verbose + 1)) ;;
      *) step_${id} "$root/$1" ;;
    esac
    shift
  done
  git -C "$root" tag "report-${id}-$largest" || fail "cannot tag"
}

`;

const ENDING = `action=\${1:?name a report}
shift
"do_$action" "$@"
[ "$failures" -eq 0 ]
`;

export function script(lines, first = 0) {
  const tasks = repeat(lines / TASK_LINES, (index) => task(first + index, first + (index >> 1)));
  return PRELUDE + tasks + ENDING;
}

export const pipeline = (stages) =>
  `cat data${repeat(stages / 2, (index) => ` | grep -v x${index} | tr a b`)}\n`;

export const callChain = (count) =>
  `f0() { echo "$1"; }\n${repeat(count, (index) => `f${index + 1}() { f${index} "$1"; echo ${index}; }\n`)}f${count} a\n`;

export function log(lines) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const level = () => ["INFO", "WARN", "ERROR", "DEBUG"][below(4)];
  return repeat(
    lines,
    () =>
      `10.0.${below(8)}.${below(128)} ${level()} /page/${below(5000)} ${below(9999)} user${below(1000)}\n`,
  );
}
