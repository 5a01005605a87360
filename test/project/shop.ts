/** A project of several scripts that share libraries, each in its own way. */

const start =
  '#!/usr/bin/env bash\nset -euo pipefail\nROOT=$(cd "$(dirname "$(readlink -f "$0")")/.." && pwd)\n';

export const scripts = {
  "bin/stock.sh": `${start}PROGRAM=stock
report() { log "$(label "$1") x$2"; }
source "$ROOT/lib/log.sh"
source "$ROOT/lib/items.sh"
[ "\${1:-}" = -v ] && { VERBOSE=1; shift; }
for item in "$@"; do
  is_known "$item" || die "no such item: $item"
  remember "$item"
  report "$item" "\${PRICES[$item]}"
done
debug "seen \${SEEN[*]}"
echo "total $total $CURRENCY"
`,
  "bin/receipt": `${start}PROGRAM=receipt
if [ -f "$ROOT/lib/items.sh" ]; then
  . "$ROOT/lib/items.sh"
fi
CURRENCY=GBP
total=100
remember tea
label tea
log "written" > receipt.txt
is_known "\${1:-}" && echo known
echo "total $total $CURRENCY, $(cat receipt.txt)"
`,
  "all.sh": `#!/bin/bash
here=$(dirname "$0")
. "$here/tools/version.sh"
"$here/bin/stock.sh" tea
bash "$here/bin/receipt" jam
"$here/bin/stock.sh" soap || echo "failed with $? in $(version)"
`,
  "tools/version.sh": `#!/bin/bash
version() { echo 1.2; }
if [[ "\${BASH_SOURCE[0]}" == "$0" ]]; then echo "version $(version)"; fi
`,
};

export const libraries = {
  "lib/log.sh": `# Messages.
[[ -n "\${LOG_LOADED:-}" ]] && return
LOG_LOADED=1

log() { echo "$PROGRAM: $*"; }
debug() { if [ "\${VERBOSE:-0}" = 1 ]; then log "debug: $1"; fi; }
die() { log "$1" >&2; exit 3; }
`,
  "lib/items.sh": `LIB=$(dirname "\${BASH_SOURCE[0]}")
source "$LIB/log.sh"
declare -A PRICES=([tea]=3 [jam]=5)
SEEN=()
total=0
CURRENCY=EUR
log "\${#PRICES[@]} items from $(basename "$LIB")"

is_known() { [[ -n "$1" && -n "\${PRICES[$1]:-}" ]]; }
label() { echo "$1" | tr a-z A-Z; }
remember() { SEEN+=("$1"); total=$((total + PRICES[$1])); }
`,
};
