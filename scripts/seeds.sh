#!/usr/bin/env bash
# Runs the simulator over many seeds: every problem, algorithm and detector, with slow
# links, slow computing, loss, duplication, crashes, partitions, pauses and stalls. It
# prints how many crashes fell in each quarter of the work, and for a failure the
# command that replays it. A seed takes about 1.5 ms of one core.
#
#   scripts/seeds.sh [COUNT [FIRST]]      1000000 seeds from 0 by default
#   scripts/seeds.sh 250000 500000        the third quarter of those
set -euo pipefail
cd "$(dirname "$0")/.."
# The heap is tiny, so by default much of the time would go to collecting it.
GOGC=${GOGC:-1600} exec go test ./internal/solve -count=1 -timeout=0 -v -run '^TestSeeds$' -seeds "${1:-1000000}" -first-seed "${2:-0}"
