#!/bin/sh
# Usage: every-draft.sh MODEL ROLE DATA
# Checks DATA against MODEL. Then prints how the places and codes differ under the schema that MODEL
# compiles to, in each draft, inlined or not. They should not.

places() {
  jsonmodel check "$@" --quiet --output-format concise 2>&1 | sed 's/\]: .*/]/'
}

jsonmodel check "$3" --schema "$1" --role "$2" --quiet --output-format concise
places "$3" --schema "$1" --role "$2" >expected.txt
for flags in '--draft 4' '--draft 6 --inline' '--draft 7' '--draft 2019-09' '--inline'; do
  # shellcheck disable=SC2086
  jsonmodel schema "$1" --role "$2" $flags -o compiled.json || exit
  places "$3" --schema compiled.json | diff expected.txt - || echo "differs with $flags"
done
