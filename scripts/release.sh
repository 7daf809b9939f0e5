#!/usr/bin/env bash
# Builds an archive for each platform, and their checksums.
#
#   scripts/release.sh VERSION [DIR]      into dist/ by default
#
# PLATFORMS may list other OS/ARCH pairs. Windows archives are zip files, made by git.
set -euo pipefail
version=${1:?usage: scripts/release.sh VERSION [DIR]}
if [[ ! $version =~ ^[A-Za-z0-9][A-Za-z0-9.+_-]*$ ]]; then
	echo "release.sh: $version is not a version such as v1.2.0" >&2
	exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${2:-$root/dist}"
out=$(cd "${2:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"

archives=()
for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
	os=${platform%/*} arch=${platform#*/}
	name=llp_${version}_${os}_$arch
	mkdir "$stage/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -o "$stage/$name/" \
		-ldflags "-s -w -X $(go list -m)/internal/cli.version=$version" ./cmd/...
	cp -R README.md docs examples "$stage/$name/"
	if [[ $os == windows ]]; then
		archives+=("$name.zip")
		(
			export GIT_DIR=$stage/git GIT_WORK_TREE=$stage
			cd "$stage" && git init -q && git read-tree --empty && git add -f "$name"
			git archive --format=zip -o "$out/$name.zip" "$(git write-tree)"
		)
	else
		archives+=("$name.tar.gz")
		tar -C "$stage" -czf "$out/$name.tar.gz" "$name"
	fi
done

cd "$out"
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi | tee SHA256SUMS
