#!/bin/sh
# Remakes the tables and images of docs/experiments.md by running its sh blocks.
# A text block gets the output of the sh block before it. The screenshot needs Chromium.
# With --check it changes nothing, and fails if the tables or plots are out of date.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
page=$root/docs/experiments.md
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

go build -C "$root" -o "$work/bin/" ./cmd/coordinator
PATH=$work/bin:$PATH
cd "$work"

block=
while IFS= read -r line; do
	case $block:$line in
	'sh:```')
		block=
		sh -e commands >output </dev/null
		;;
	'text:```') block= ;;
	sh:*) printf '%s\n' "$line" >>commands ;;
	text:*) continue ;;
	':```sh')
		block='sh'
		: >commands
		;;
	':```text')
		block=text
		printf '%s\n' "$line"
		cat output
		continue
		;;
	esac
	printf '%s\n' "$line"
done <"$page" >page.md

if [ "${1:-}" = --check ]; then
	diff "$page" page.md
	for plot in *.svg; do cmp "$root/docs/images/$plot" "$plot"; done
	exit
fi

cp page.md "$page"
cp ./*.svg "$root/docs/images/"

if ! command -v chromium >/dev/null; then
	echo "there is no chromium on PATH, so the screenshots in docs/images are left as they are" >&2
	exit
fi
chromium --headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars --disable-lcd-text \
	--user-data-dir="$work/profile" --window-size=1240,1060 \
	--screenshot="$root/docs/images/report.png" "file://$work/run.html#205" 2>chromium.log ||
	{ cat chromium.log >&2 && exit 1; }

(cd "$root" && go run ./examples/lock) >lock.log
coordinator detect lock.log --when 'any 2: from /^enter/ until /^leave/' --report cut.html >/dev/null
chromium --headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars --disable-lcd-text \
	--user-data-dir="$work/profile" --window-size=1240,515 \
	--screenshot="$root/docs/images/cut.png" "file://$work/cut.html" 2>chromium.log ||
	{ cat chromium.log >&2 && exit 1; }
