# One server on SQLite, with TLS and tokens that it makes on its first start.
#
#   docker compose -f deploy/docker-compose.yml up --detach
#   docker compose -f deploy/docker-compose.yml exec matchprobed matchprobe server info
services:
  matchprobed:
    build: ..
    image: matchprobe
    restart: unless-stopped
    environment:
      MATCHPROBE_LISTEN: 0.0.0.0:50051
      MATCHPROBE_HTTP: 0.0.0.0:8080
      MATCHPROBE_CREDENTIALS: /var/lib/matchprobe/credentials
      # To serve other machines, add this host's name before the first start, and publish the port.
      MATCHPROBE_TLS_NAMES: matchprobed
      # For the command line within the container.
      MATCHPROBE_SERVER: 127.0.0.1:50051
      MATCHPROBE_CA: /var/lib/matchprobe/credentials/server.crt
      MATCHPROBE_TOKEN_FILE: /var/lib/matchprobe/credentials/first.token
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    volumes:
      - data:/var/lib/matchprobe
    healthcheck:
      test: [CMD, matchprobe, server, health, --token-file, /dev/null, --retry-for, "0"]
      interval: 10s
      timeout: 5s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  data:
