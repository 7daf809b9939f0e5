# Three clustered brokers, each of which keeps a copy of every checkpoint:
#
#   docker compose -f docker-compose.yml -f docker-compose.cluster.yml up --exit-code-from coordinator

x-client: &client
  environment:
    NATS_URL: nats://broker:4222,nats://broker2:4222,nats://broker3:4222

x-peer: &peer
  image: ${LLP_IMAGE:-llp:local}
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    NATS_TOKEN: ${NATS_TOKEN:-}
  depends_on: [broker]
  healthcheck:
    test: [CMD, coordinator, health, "127.0.0.1:8222"]
    interval: 1s
    retries: 5
    start_period: 60s

services:
  broker:
    command: >-
      coordinator broker --listen 0.0.0.0:4222 --insecure --store /store --monitor 127.0.0.1:8222
      --name broker --cluster 0.0.0.0:6222 --routes broker2:6222,broker3:6222

  broker2:
    <<: *peer
    command: >-
      coordinator broker --listen 0.0.0.0:4222 --insecure --store /store --monitor 127.0.0.1:8222
      --name broker2 --cluster 0.0.0.0:6222 --routes broker:6222,broker3:6222
    volumes: ["store2:/store"]

  broker3:
    <<: *peer
    command: >-
      coordinator broker --listen 0.0.0.0:4222 --insecure --store /store --monitor 127.0.0.1:8222
      --name broker3 --cluster 0.0.0.0:6222 --routes broker:6222,broker2:6222
    volumes: ["store3:/store"]

  process: *client

  coordinator:
    <<: *client
    depends_on:
      broker2: {condition: service_healthy}
      broker3: {condition: service_healthy}

volumes:
  store2:
  store3:
