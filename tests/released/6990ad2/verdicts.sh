#!/bin/sh
# Runs jsonmodel, and prints the file, line and code of each error. Wording, columns and warnings may change.
report=$(jsonmodel "$@" --output-format concise --max-diagnostics 0 2>&1)
status=$?
printf '%s\n' "$report" | sed -n 's/^\([^:]*:[0-9]*\):[0-9]*: error\[\([a-z-]*\)\].*/\1 \2/p'
exit $status
