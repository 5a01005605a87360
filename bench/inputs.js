// The generated inputs. They are the same on every run.
export const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

/** Twenty lines. */
const task = (id) => `# Reports on the files of step ${id}.
step_${id}() {
  local folder=$1 total=0 file count
  [ -d "$folder" ] || return 1
  for file in "$folder"/*.csv; do
    if grep -q "^id${id}," "$file"; then
      count=$(grep -v '^#' "$file" | cut -d, -f2 | sort -u | wc -l)
      total=$((total + count))
    fi
  done
  case $total in
    0) echo "nothing in \${folder##*/}" >&2 ;;
    *) printf '%-20s %d\\n' "$label" "$total" ;;
  esac
}

label="step ${id}"
git -C "$root" checkout "release-${id}"
step_${id} "$root/data${id}" || echo "$label failed" >&2

`;

export const script = (lines, first = 0) =>
  `#!/bin/bash\nroot=\${ROOT:-.}\n${repeat(lines / 20, (index) => task(first + index))}`;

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
