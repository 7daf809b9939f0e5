# shellcheck shell=bash
# Sourced by the scripts that test whole deployments. They read results with awk
# and grep, so that they need no JSON tool.

step() { echo "[${SECONDS}s] $*"; }

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# await WHAT COMMAND... repeats a command until it succeeds, for a minute at most.
await() {
	local what=$1 deadline=$((SECONDS + 60))
	shift
	until "$@"; do
		((SECONDS < deadline)) || fail "waited in vain for $what"
		sleep 0.05
	done
}

# squeezed FILE prints a JSON result without blanks.
squeezed() { tr -d ' \t\n' <"$1"; }

# statistic NAME FILE prints a whole number from a result's stats. The job's comes before its blocks'.
statistic() { squeezed "$2" | grep -o "\"$1\":[0-9]*" | awk -F: 'NR == 1 { print $2 }'; }

# same_answer GOT WANT compares two solved results, leaving out their stats.
same_answer() {
	grep -q '"solved"' "$1" || fail "$1 is not a solution"
	cmp -s <(squeezed "$1" | sed 's/"stats":.*//') <(squeezed "$2" | sed 's/"stats":.*//') || fail "$1 differs from $2"
}

# slow_ring N prints a paths instance of four vertices on which --algorithm a takes
# about N message delays, however fast the processors are: the ring counts up to N.
slow_ring() {
	echo '{"problem": "paths", "source": "s", "edges": [["s", "a", '"$1"'], ["a", "b", 1], ["b", "c", 1], ["c", "a", 1]]}'
}
