#!/usr/bin/env bash
# Fails if a program written against the released library would no longer compile.
# The release's API is kept beside its other test data, as `apidiff -w` wrote it.
set -euo pipefail
cd "$(dirname "$0")/.."
version=v0.0.0-20261121134650-e1094eeca1b5
tools=${XDG_CACHE_HOME:-$HOME/.cache}/llp-tools/$version
[[ -x $tools/apidiff ]] || GOBIN=$tools go install "golang.org/x/exp/cmd/apidiff@$version"

compare() { # NAME PACKAGE
	broken=$("$tools/apidiff" -incompatible "internal/testkit/systemtest/testdata/release/$1.api" "$2")
	if [[ -n $broken ]]; then
		printf 'package %s breaks the release:\n%s\n' "$1" "$broken" >&2
		exit 1
	fi
	echo "ok: package $1 keeps the released API"
}
compare llp "$(go list .)"
compare llptest "$(go list ./llptest)"
