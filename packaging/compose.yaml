# A batch that keeps watch, its queue in PostgreSQL, and workers. DATA is the folder that holds batch.yaml and all it names.
#
#   DATA=/srv/traffic PASSWORD=... docker compose -f packaging/compose.yaml up --build --scale worker=3
name: cacah

x-cacah: &cacah
  build: ..
  user: ${OWNER:-1000:1000} # of the files in DATA
  volumes: ["${DATA:?name the folder that holds batch.yaml}:/data"]
  environment:
    CACAH_DATABASE: postgres://cacah@database/cacah
    PGPASSWORD: &password ${PASSWORD:?choose a password for the database}
    TZ: ${TZ:-Asia/Jakarta}
  depends_on:
    database: {condition: service_healthy}
  restart: unless-stopped
  stop_grace_period: 40s

services:
  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: cacah
      POSTGRES_PASSWORD: *password
    volumes: ["queue:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cacah]
      interval: 5s
      retries: 12
    restart: unless-stopped

  batch:
    <<: *cacah
    command: [batch, /data/batch.yaml, --watch, --jobs=0, --log-json]

  worker:
    <<: *cacah
    command: [worker, --jobs=2, --log-json]
    deploy: {replicas: 2}

volumes:
  queue:
