#!/usr/bin/env bash
# Tries the product from outside the checkout: a release archive, `go install` in
# a clone, and a separate module that solves its own predicate over NATS. It also
# shows that Linux, macOS and Windows compile. The clone has what is committed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset NATS_URL

expect() { # TEXT COMMAND...
	local output
	output=$("${@:2}")
	if [[ $output != *"$1"* ]]; then
		printf '%s\ndid not print: %s\nbut:\n%s\n' "${*:2}" "$1" "$output" >&2
		exit 1
	fi
	echo "ok: ${*:2}"
}
matching='{"P1": "w4", "P2": "w3", "P3": "w1", "P4": "w2"}'

host=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
release() { # DIR PLATFORMS
	PLATFORMS=$2 "$root/scripts/release.sh" v0.0.0-test "$1" >/dev/null
	(cd "$1" && if command -v sha256sum >/dev/null; then sha256sum -c SHA256SUMS; else shasum -a 256 -c SHA256SUMS; fi)
}
release dist "$host"
# These cannot be run here, and they compile a third sooner without optimisation.
others=$(printf '%s\n' linux/amd64 darwin/arm64 windows/amd64 | grep -vx "$host")
GOFLAGS="$(go env GOFLAGS) '-gcflags=all=-N -l -dwarf=false -c=1'" release others "$others"

unpacked=llp_v0.0.0-test_${host/\//_}
tar -xzf "dist/$unpacked.tar.gz"
expect v0.0.0-test "$unpacked/process" --version
expect "$matching" "$unpacked/coordinator" solve "$unpacked/examples/marriage.json" --format json

git clone -q "file://$root" clone
(cd clone && GOBIN=$work/bin go install ./cmd/...)
expect "$matching" bin/coordinator solve clone/examples/marriage.json --format json

# The program is the one that the manual shows.
mkdir user && cd user
awk '/^```go$/ && !seen { inside = seen = 1; next } /^```/ { inside = 0 } inside' ../clone/docs/library.md >main.go
module=$(cd ../clone && go list -m)
sed "s|^module .*|module example.com/user|" ../clone/go.mod >go.mod
cp ../clone/go.sum .
go mod edit -require "$module@v0.0.0" -replace "$module=../clone"
expect "[0 4 4 6]" go run .
