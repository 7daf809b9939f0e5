#!/usr/bin/env bash
# Builds the programs and measures them against plain baselines, on Linux. It
# prints the table of docs/performance.md, and takes about twenty minutes.
#
#   scripts/bench.sh [-runs N] [SECTION...]
#
# Sections: grid powerlaw weights marriage market division sparse jobs
# command memory growth start slice network loopback logs constraints allocation fairest.
# loopback needs -earlier DIR, the programs of another build.
# market and sparse need scipy (Debian: python3-scipy); PYTHON names the interpreter. With
# BENCH_DIR set, the instances (about 1 GB) are kept there for the next time.
set -euo pipefail
cd "$(dirname "$0")/.."
unset NATS_URL
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go build -o "$scratch/" ./cmd/... ./internal/testkit/bench/...
"$scratch/bench" -bin "$scratch" -work "${BENCH_DIR:-$scratch/instances}" -python "${PYTHON:-/usr/bin/python3}" "$@"
