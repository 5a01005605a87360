#!/bin/bash
# Back up one note, or the list of things to do.
source "$(dirname "$0")/lib.sh"

mkdir -p backup
if [ -z "$1" ]; then
  cp notes/todo.txt backup/
else
  cp notes/$1 backup/
fi
log "done"
