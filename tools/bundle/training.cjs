// What the build converts to learn which code a run needs.

/** The functions that these call make up the core, which every run loads. */
const common = [
  `echo "hello $USER"`,
  `make test && git push origin "$branch" || exit 1`,
  `for name in *.md; do pandoc "$name" > "out/$name.html"; done`,
  `if [ -f .env ]; then cat .env; fi`,
  `docker ps --format '{{.Names}}' | head -n 3`,
  `n=$(git rev-parse HEAD); echo $n`,
];

/** The code caches hold the compiled code of these too. Anything else is compiled when it is called. */
const others = [
  `cat access.log | grep -i 'error|warn' | cut -d' ' -f2 | sort | uniq -c | sort -rn | tail -5`,
  `grep -E '^[a-z]+=' settings | tr a-z A-Z | wc -l; grep -rl TODO src; wc -c "$1"`,
  `sed -e 's/^ *//' -e '/^$/d' notes; sed -i 's/old\\(.*\\)/new\\1/g' a.txt; sed -n 2,5p b`,
  `awk -F: '$3 > 9 { print $1, $NF }' users`,
  `ps aux | awk '/java/ { n += $4 } END { printf "%d\\n", n }'`,
  `find . -type f -name '*.tmp' -mtime +7 | xargs rm -f; find src -type d -exec chmod 755 {} \\;`,
  `mkdir -p build && cd build; cp ../a b 2>/dev/null; ls -l; basename "$PWD"; date +%F`,
  `while read -r line; do printf '%s\\n' "\${line%.*}"; done < list`,
  `for i in {1..3}; do [[ $i -gt 1 ]] && echo $((i * 2)); done`,
  `curl -s localhost/items | jq -r '.[].name'`,
];

/** The words of a command line for each one-liner. */
function runsOf(oneLiners, ...options) {
  return oneLiners.map((code) => ["--no-check", ...options, "-c", code]);
}

/** Starts the command line in this process for each run in turn. */
async function play(runs, start) {
  for (const words of runs) {
    process.argv.splice(2, Infinity, ...words);
    start();
    await new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));
    if (process.exitCode) throw new Error(`Status ${process.exitCode} for: ${words.join(" ")}`);
  }
}

module.exports = { common, others, play, runsOf };
