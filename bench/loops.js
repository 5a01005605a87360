// Translated loops against bash.
import { repeat } from "./inputs.js";
import { race, ratio, row, table, time, translated, write } from "./measure.js";

const forking = {
  basename: 'name=$(basename "$item" .csv)',
  tr: 'name=$(echo "$item" | tr a-z A-Z)',
  cut: 'name=$(echo "$item" | cut -d/ -f4)',
  "all three":
    'name=$(basename "$item" .csv); name=$(echo "$name" | tr a-z A-Z); name=$(echo "$name" | cut -d- -f2)',
};

function againstBash(script) {
  return race([translated("loop", script), ["bash", "-c", script]], { sameOutput: true });
}

export function forks() {
  table("For each of 2,000 items", "Translation", "bash", "Times faster");
  write(
    "items",
    repeat(2000, (index) => `/srv/data/report-${index}.csv\n`),
  );
  for (const [name, body] of Object.entries(forking)) {
    const [ours, bash] = againstBash(`while read -r item; do ${body}; echo "$name"; done < items`);
    row(name, time(ours), time(bash), ratio(bash / ours));
  }
}

const reading = (body) => `while read -r x; do ${body}; done < items`;
const collecting = {
  "`read` and add": `n=0; ${reading("n=$((n + x))")}; echo $n`,
  "`s+=$x`": `s=; ${reading("s+=$x")}; echo \${#s}`,
  "`${a[i]}` up to `${#a[@]}`":
    "mapfile -t a < items; n=0; for ((i = 0; i < ${#a[@]}; i++)); do n=$((n + a[i])); done; echo $n",
  "`a+=($x)` alone": `a=(); ${reading('a+=("$x")')}; echo \${#a[@]}`,
  "`a+=($x)` beside other state": `a=(); n=0; ${reading('a+=("$x"); n=$((n + 1))')}; echo \${#a[@]} $n`,
  "`a[i]=$x`": `i=0; ${reading("a[i]=$x; i=$((i + 1))")}; echo \${#a[@]}`,
  "`seen[$x]=1`": `declare -A seen; ${reading("seen[$x]=1")}; echo \${#seen[@]}`,
  "`shift`":
    'mapfile -t a < items; f() { n=0; while (($#)); do n=$((n + $1)); shift; done; echo $n; }; f "${a[@]}"',
};

export function arrays() {
  table("Loop", "2,000 items", "8,000 items", "Ratio (4 is linear, 16 quadratic)", "bash, 8,000 items");
  for (const [name, script] of Object.entries(collecting)) {
    const [[small], [big, bash]] = [2000, 8000].map((count) => {
      write(
        "items",
        repeat(count, (index) => `${index + 1}\n`),
      );
      return againstBash(script);
    });
    row(name, time(small), time(big), ratio(big / small), time(bash));
  }
}
