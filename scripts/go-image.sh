#!/usr/bin/env bash
# Prints the name of a Go image for the Dockerfile's GO_IMAGE. That is the official
# one if Docker has it already, or if there is no Go for Linux here. Otherwise it is
# a stand-in made of the local toolchain and module cache, which needs no pull.
set -euo pipefail
cd "$(dirname "$0")/.."

official=$(sed -n 's/^ARG GO_IMAGE=//p' Dockerfile)
if docker image inspect "$official" >/dev/null 2>&1 || [ "$(go env GOHOSTOS 2>/dev/null)" != linux ]; then
	echo "$official"
	exit
fi

standin=llp-go-standin:$({ go version && cat go.mod go.sum; } | cksum | cut -d' ' -f1)
if ! docker image inspect "$standin" >/dev/null 2>&1; then
	echo "making $standin from the local Go toolchain" >&2
	root=$(mktemp -d)
	trap 'rm -rf "$root"' EXIT
	mkdir -p "$root"/{tmp,modules,etc/ssl/certs}
	cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/" 2>/dev/null || : >"$root/etc/ssl/certs/ca-certificates.crt"

	# The download cache has the layout of a module proxy, so a part of it serves as one.
	downloads=$(go env GOMODCACHE)/cache/download
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.GoMod}}{{end}}{{end}}' ./cmd/... | sort -u |
		while read -r mod; do
			mod=${mod#"$downloads"/}
			(cd "$downloads" && cp --parents "$mod" "${mod%.mod}.zip" "$root/modules")
		done

	tar -c --dereference --owner=0 --group=0 --exclude=testdata --exclude='*_test.go' --exclude=src/cmd \
		-C "$root" tmp modules etc -C "$(go env GOROOT)" VERSION go.env bin lib pkg src \
		--transform='s,^\(VERSION\|go\.env\|bin\|lib\|pkg\|src\),goroot/&,' |
		docker import --change 'ENV PATH=/goroot/bin GOROOT=/goroot HOME=/tmp GOPATH=/go GOPROXY=file:///modules GOSUMDB=off GOTOOLCHAIN=local' \
			- "$standin" >/dev/null
fi
echo "$standin"
