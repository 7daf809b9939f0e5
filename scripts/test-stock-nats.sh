#!/usr/bin/env bash
# Runs the programs against the nats-server on PATH, such as Debian's, on loopback.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib/checks.sh
. scripts/lib/checks.sh

if ! server=$(PATH=$PATH:/usr/sbin command -v nats-server); then
	echo "skipped: there is no nats-server here (Debian: apt-get install nats-server)"
	exit
fi

work=$(mktemp -d)
clean_up() {
	local code=$?
	[ $code = 0 ] || tail -n 20 "$work"/*.log >&2 || true
	jobs -p | xargs kill 2>/dev/null || true
	wait
	rm -rf "$work"
	exit $code
}
trap clean_up EXIT
trap 'exit 1' INT TERM

go build -o "$work/" ./cmd/coordinator ./cmd/process
cp examples/marriage.json "$work"
cd "$work"
unset NATS_URL NATS_CREDS NATS_CA NATS_CERT NATS_KEY

# exits CODE TEXT COMMAND... checks a command's exit code, and that it says TEXT.
exits() {
	local want=$1 text=$2 code=0
	shift 2
	timeout 60 "$@" >exits.log 2>&1 || code=$?
	[ $code = "$want" ] || fail "exit code $code, not $want: $*"
	grep -q "$text" exits.log || fail "it did not say \"$text\": $*"
}

step "$("$server" --version), with a token and JetStream"
export NATS_TOKEN=t$RANDOM$RANDOM$RANDOM
echo "authorization { token: $NATS_TOKEN }" >server.conf
: >server.log
"$server" -c server.conf -a 127.0.0.1 -p -1 -js -sd store 2>server.log &
await "the server" grep -q "Server is ready" server.log
url=nats://$(sed -n 's/.*Listening for client connections on //p' server.log)
for index in 0 1 2 3; do
	./process --nats "$url" 2>"process$index.log" &
done
solve=(./coordinator solve --format json --timeout 60s)

step "the paper's marriage, and an instance of many messages"
./coordinator generate grid --size 400 --format gr --out grid.gr
for instance in marriage.json grid.gr; do
	"${solve[@]}" $instance --engine local >local.json
	"${solve[@]}" $instance --nats "$url" --processes 4 >stock.json
	same_answer stock.json local.json
done

step "a wrong token"
NATS_TOKEN=wrong exits 1 "check the token" "${solve[@]}" marriage.json --nats "$url"
NATS_TOKEN=wrong exits 1 "check the token" ./process --nats "$url"

step "a killed coordinator resumes its job"
slow_ring 30000 >ring.json
ring=("${solve[@]}" ring.json --algorithm a --nats "$url" --job ring --log-level info)
: >first.log
"${ring[@]}" >first.json 2>first.log &
await "a checkpoint" grep -q "saved a checkpoint" first.log
{ kill -9 $! && wait $!; } 2>/dev/null || true
[ ! -s first.json ] || fail "the run had ended before it was killed"
exits 2 "different instance" "${solve[@]}" marriage.json --nats "$url" --job ring
"${ring[@]}" >resumed.json 2>resumed.log
"${solve[@]}" ring.json --engine local >local.json
same_answer resumed.json local.json
[ "$(statistic advances resumed.json)" -lt 30000 ] || fail "the second run began from the bottom"
! grep warning resumed.log || fail "the second run gave a warning"

step "all passed"
