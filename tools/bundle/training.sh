#!/usr/bin/env bash
# The build converts this script, and never runs it. It has a little of all that long scripts are made of.
set -euo pipefail

readonly VERSION="1.4.0" RED='\033[31m'
HERE=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
: "${CONFIG:=$HOME/.config/shelf}"
export LC_ALL=C
declare -A sizes=([small]=1 [large]=9)
wanted=()
verbose=0 force=false

usage() {
  cat <<-EOF
	Usage: ${0##*/} [-v] [-o FILE] COMMAND...
	Version $VERSION
	EOF
  exit "${1:-0}"
}

log() { ((verbose)) && printf '%b%-8s %s\n' "$RED" "$1" "${*:2}" >&2 || :; }
die() {
  echo -e "error: $*" 1>&2
  exit 1
}
has() { command -v "$1" >/dev/null 2>&1; }
remember() { eval "$1=\"\$2\""; }
lower() { echo "$1" | tr '[:upper:]' '[:lower:]'; }

cleanup() {
  local status=$?
  [ -n "${scratch:-}" -a -d "$scratch" ] && rm -rf -- "$scratch"
  return $status
}

fetch() {
  local url=$1 target=${2:-/dev/stdout} tries=0
  until curl -fsSL "$url" >"$target"; do
    tries=$(expr $tries + 1)
    if [ "$tries" -ge 3 ]; then return 2; elif ! has sleep; then break; fi
    sleep $((2 ** tries))
  done
}

setting() {
  local IFS== key value
  while read -r key value; do
    case "$key" in
      '#'* | '') continue ;;
      "$1") echo "${value//\"/}" && return ;;
      *[!a-z_]*) log skip "$key" ;;
    esac
  done <"$CONFIG"
  return 1
}

do_list() {
  local -a rows
  mapfile -t rows < <(ls -1 "$HERE" | sort -r)
  for ((i = 0; i < ${#rows[@]}; i++)); do
    name="${rows[i]%%.*}"
    [[ $name =~ ^([a-z]+)-([0-9]+)$ && ${BASH_REMATCH[2]} != 0 ]] || continue
    wanted+=("${name^^}:${name:0:3}:${#name}")
    sizes[$name]=$(du -k "$name" | awk '{ print $1 }')
  done
  for key in "${!sizes[@]}"; do printf -v line '%s=%d' "$key" "${sizes[$key]}"; echo "$line"; done | tee -a list
}

do_add() {
  [ $# -gt 0 ] || usage 2
  system=$(lower "`uname -s`")
  case $system in
    linux* | *bsd) flags="-a -z" ;;
    darwin) flags=$(setting flags || echo -a) ;;
    *) die "unknown system: $system" ;;
  esac
  for item; do
    if echo "$item" | grep -q '^https\?://'; then
      fetch "$item" "$scratch/item" || { log retry "$item"; false; }
    elif test -e "$item" && [ ! -L "$item" ]; then
      (cd "$(dirname "$item")" && rsync $flags "${item#*/}" "$scratch") &
      wait $!
    fi
    if [ $? -ne 0 ]; then failed="${failed:+$failed }$item"; fi
    remember last "$(echo "$item" | sed -e 's|/*$||; s/[^[:alnum:]]/_/g' | cut -c1-20)"
  done
  read -p "Keep ${wanted[*]}? " -n 1 answer
  [[ $force == true || $answer == [Yy]* ]] && mv "$scratch"/* . && touch done && chmod 600 done
  IFS=: read -ra folders <<<"$PATH"
  unset answer
}

main() {
  while getopts ':vfo:' option; do
    case $option in
      v) let verbose++ ;;
      f) force=true ;;
      o) exec 3>&1 >>"$OPTARG" ;;
      \?) usage 1 >&2 ;;
    esac
  done
  shift $((OPTIND - 1))
  scratch=$(mktemp -d)
  trap cleanup EXIT
  trap 'die interrupted' INT TERM
  [ -r "$CONFIG" ] && . "$CONFIG"
  local action=${1?name a command}
  shift
  if type "do_$action" &>/dev/null; then "do_$action" "$@"; else set -- help && usage 1; fi
}

main "$@"
