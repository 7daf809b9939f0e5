#!/usr/bin/env bash
# Runs every fuzz target in turn: the wire decoder, the node, the constraint
# parser, numbers and each reader.
#
#   scripts/fuzz.sh [TIME]      10s for each by default
set -euo pipefail
cd "$(dirname "$0")/.."
grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z0-9]*' . | sort | while IFS=: read -r file declaration; do
	target=${declaration#func }
	echo "== $target in $(dirname "$file")"
	go test "$(dirname "$file")" -run '^$' -fuzz "^$target\$" -fuzztime "${1:-10s}" | tail -n 20 | grep -v '^fuzz: '
done
