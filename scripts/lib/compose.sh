# shellcheck shell=bash
# Sourced by scripts that run containers. It gives each run a Compose project and a
# token of its own, under Compose v2 or docker-compose 1.29.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
project=llp$$x$RANDOM
compose_files=(-f "$repository/docker-compose.yml")
brokers=(broker)
NATS_TOKEN=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
export NATS_TOKEN

if docker compose version >/dev/null 2>&1; then
	compose_program=(docker compose)
elif command -v docker-compose >/dev/null; then
	compose_program=(docker-compose)
else
	echo "this needs Docker with Compose" >&2
	exit 1
fi

compose() { "${compose_program[@]}" -p "$project" "${compose_files[@]}" "$@"; }

use_three_brokers() {
	compose_files+=(-f "$repository/docker-compose.cluster.yml")
	brokers+=(broker2 broker3)
}

choose_go_image() {
	LLP_GO_IMAGE=${LLP_GO_IMAGE:-$("$repository/scripts/go-image.sh")} || return
	export LLP_GO_IMAGE
}

# containers [SERVICE] prints the ids of the project's containers, one-off ones too.
containers() {
	docker ps -aq --filter "label=com.docker.compose.project=$project" --filter "label=com.docker.compose.service${1:+=$1}"
}

# compose_down removes the project's containers, network and volumes.
compose_down() {
	local id
	for id in $(containers); do
		docker rm -f "$id" >/dev/null &
	done
	wait
	compose down --volumes >/dev/null 2>&1 || echo "could not remove all of the Compose project $project" >&2
}
