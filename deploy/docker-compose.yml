# docker compose -f deploy/docker-compose.yml up --detach
services:
  matchprobed:
    build: ..
    image: matchprobe
    restart: unless-stopped
    environment:
      # The container's own loopback cannot be reached from outside it. Calls are neither encrypted
      # nor authenticated, so the port below is published on the host's loopback alone.
      MATCHPROBE_LISTEN: 0.0.0.0:50051
      MATCHPROBE_ALLOW_INSECURE_NETWORK: "true"
    ports:
      - 127.0.0.1:50051:50051
    volumes:
      - data:/var/lib/matchprobe
    healthcheck:
      test: [CMD, matchprobe, server, info, --retry-for, "0"]
      interval: 10s
      timeout: 5s

volumes:
  data:
