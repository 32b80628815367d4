# Put MIDLINE_URL and DATABASE_PASSWORD (letters and digits) into deploy/.env, then:
#   docker compose --file deploy/compose.yaml up --detach --scale worker=2
#   docker compose --file deploy/compose.yaml logs upgrade     # the link for the first account
# The host's nginx (deploy/nginx.conf) provides TLS.
name: midline

x-midline: &midline
  build: {context: .., dockerfile: deploy/Dockerfile}
  init: true
  restart: unless-stopped
  env_file: [.env]
  environment:
    MIDLINE_URL: ${MIDLINE_URL:?}
    MIDLINE_DATABASE_URL: postgresql://midline:${DATABASE_PASSWORD:?}@database/midline
    MIDLINE_BROKER_URL: redis://broker:6379/0
  volumes: ["data:/var/lib/midline"]
  depends_on:
    upgrade: {condition: service_completed_successfully}
    broker: {condition: service_started}

services:
  upgrade:
    <<: *midline
    command: [manage, upgrade]
    restart: "no"
    depends_on:
      database: {condition: service_healthy}
  web:
    <<: *midline
    ports: ["127.0.0.1:8000:8000"]
  worker:
    <<: *midline
    command: [manage, worker]
  database:
    image: postgres:18
    restart: unless-stopped
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: midline
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, midline]
      interval: 2s
      retries: 60
  broker:
    image: valkey/valkey:9
    restart: unless-stopped
    command: [valkey-server, --save, ""]

volumes:
  data:
  database:
