# Two replicas on PostgreSQL. The database's password, the certificate and the tokens are made on
# the first start.
#
#   docker compose -f deploy/docker-compose.replicas.yml up --detach
#   docker compose -f deploy/docker-compose.replicas.yml exec replica-1 matchprobe server info
x-replica: &replica
  build: ..
  restart: unless-stopped
  depends_on:
    database: {condition: service_healthy}
  environment:
    MATCHPROBE_LISTEN: 0.0.0.0:50051
    MATCHPROBE_HTTP: 0.0.0.0:8080
    MATCHPROBE_DATABASE: postgresql://matchprobe@database:5432/matchprobe
    PGPASSFILE: /run/password/pgpass
    MATCHPROBE_CREDENTIALS: /var/lib/matchprobe/credentials
    MATCHPROBE_TLS_NAMES: replica-1,replica-2
    # For the command line within the container.
    MATCHPROBE_SERVER: 127.0.0.1:50051
    MATCHPROBE_CA: /var/lib/matchprobe/credentials/server.crt
    MATCHPROBE_TOKEN_FILE: /var/lib/matchprobe/credentials/first.token
  volumes:
    - credentials:/var/lib/matchprobe
    - password:/run/password:ro
  networks: [default, storage]
  healthcheck:
    test: [CMD, matchprobe, server, health, --token-file, /dev/null, --retry-for, "0"]
    interval: 10s
    timeout: 5s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  password:
    build: ..
    command:
      - sh
      - -ec
      - |
        cd /var/lib/matchprobe
        [ ! -s pgpass ] || exit 0
        umask 077
        od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >password
        sed 's/^/*:*:*:matchprobe:/' password >pgpass
        sync password pgpass
    # At this path a new volume gets the image's user, 999, which is also PostgreSQL's.
    volumes:
      - password:/var/lib/matchprobe
    network_mode: none

  database:
    image: postgres:15-bookworm
    user: "999:999"
    restart: unless-stopped
    depends_on:
      password: {condition: service_completed_successfully}
    environment:
      POSTGRES_USER: matchprobe
      POSTGRES_PASSWORD_FILE: /run/password/password
    volumes:
      - database:/var/lib/postgresql/data
      - password:/run/password:ro
    networks: [storage]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, matchprobe]
      interval: 2s
      retries: 30

  replica-1:
    <<: *replica
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]

  replica-2:
    <<: *replica
    ports: ["127.0.0.1:50052:50051", "127.0.0.1:8081:8080"]

networks:
  storage: {internal: true}

volumes:
  credentials:
  database:
  password:
