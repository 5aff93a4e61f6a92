# Copy .env.example to .env and set its three secrets, then:
#   docker compose up --build --scale worker=4

x-reelsim: &reelsim
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file:
    - { path: .env, required: false }
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

# These overrule .env, where PORT and REELSIM_HOST are the host's side of the published port.
x-connections: &connections
  PORT: '3000'
  REELSIM_HOST: 0.0.0.0
  DATABASE_URL: postgresql://reelsim:${POSTGRES_PASSWORD:?set it in .env}@postgres/reelsim
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis

x-probe: &probe
  interval: 10s
  timeout: 5s
  retries: 5
  start_period: 30s

x-ready: &ready
  <<: *probe
  test:
    - CMD
    - node
    - -e
    - "fetch('http://127.0.0.1:3000/health/ready').then((r) => process.exit(r.ok ? 0 : 1))"

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: reelsim
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      <<: *probe
      test: [CMD, pg_isready, --host=127.0.0.1, --username=reelsim]

  # The queue is rebuilt from Postgres, so Redis keeps nothing on disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, '', --requirepass, '${REDIS_PASSWORD:?set it in .env}']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  api:
    <<: *reelsim
    command: [serve, --no-worker]
    environment:
      <<: *connections
      REELSIM_ADMIN_KEY: ${REELSIM_ADMIN_KEY:?set it in .env}
      REELSIM_WEBHOOK_ALLOW: ${REELSIM_WEBHOOK_ALLOW:-}
      REELSIM_CORS_ORIGINS: ${REELSIM_CORS_ORIGINS:-}
    ports:
      - ${REELSIM_HOST:-127.0.0.1}:${PORT:-3000}:3000
    healthcheck: *ready

  # Sized so that several fit on a host. A worker divides its own memory limit, not the host's.
  worker:
    <<: *reelsim
    mem_limit: ${WORKER_MEMORY:-4g}
    command: [worker, --health-port, '3000']
    environment:
      <<: *connections
      REELSIM_ADMIN_KEY: ''
      REELSIM_THREADS: ${REELSIM_THREADS:-1}
      REELSIM_RUN_TIME_LIMIT: ${REELSIM_RUN_TIME_LIMIT:-}
      REELSIM_RUN_MEMORY_LIMIT: ${REELSIM_RUN_MEMORY_LIMIT:-}
      REELSIM_TRACE_CACHE_SIZE: ${REELSIM_TRACE_CACHE_SIZE:-1GB}
    healthcheck: *ready

volumes:
  postgres:
