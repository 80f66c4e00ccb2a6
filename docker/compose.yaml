# docker compose -f docker/compose.yaml up --build, then open http://127.0.0.1:8080
services:
  transmitter:
    build:
      context: ..
      dockerfile: docker/transmitter.Dockerfile
    command: [--address, "tcp://0.0.0.0:5555"]
    init: true
    restart: unless-stopped

  receiver:
    build: &polarflip
      context: ..
      dockerfile: docker/Dockerfile
    command: [receive, --preset, gnuradio, --in, "tcp://transmitter:5555", --out, "tcp://0.0.0.0:5556"]
    depends_on: [transmitter]
    ports: ["127.0.0.1:5556:5556"]
    stop_grace_period: 20s
    restart: unless-stopped

  page:
    build: *polarflip
    command: [monitor, "tcp://receiver:5556", --web, "0.0.0.0:8080", --quiet]
    depends_on: [receiver]
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      test: [CMD, polarflip, health, "tcp://receiver:5556"]
    restart: unless-stopped
