#!/usr/bin/env bash
# Runs the simulator over many seeds: every problem, algorithm and detector, with
# loss, duplication, crashes, partitions and pauses. A failure prints the command
# that replays it.
#
#   scripts/seeds.sh [COUNT [FIRST]]      100000 seeds from 0 by default
set -euo pipefail
cd "$(dirname "$0")/.."
exec go test ./internal/solve -count=1 -timeout=0 -v -run '^TestSeeds$' -seeds "${1:-100000}" -first-seed "${2:-0}"
