#!/usr/bin/env bash
# List the pages that fail most often.
set -e
log=${LOG:-access.log}

for code in 404 500; do
  echo "status $code:"
  grep " $code " "$log" | grep -v /health | awk '{ print $3 }' | sort -u | head -n 3
done
