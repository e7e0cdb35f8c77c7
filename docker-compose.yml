# Put POSTGRES_PASSWORD, and any other setting of docs/administration.md, in a file named .env beside this one.
# Then: docker compose up -d && docker compose logs web

x-app: &app
  build: .
  restart: unless-stopped
  init: true
  volumes:
    - data:/data
  environment:
    DATABASE_URL: "${DATABASE_URL:-postgresql://vocledger@postgres/vocledger}"
    PGPASSWORD: "${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}"
    REDIS_URL: "${REDIS_URL:-redis://redis:6379/0}"
    VOCLEDGER_REDIS_PREFIX: "${VOCLEDGER_REDIS_PREFIX:-}"
    VOCLEDGER_URL: "${VOCLEDGER_URL:-}"
    VOCLEDGER_HOSTS: "${VOCLEDGER_HOSTS:-}"
    VOCLEDGER_SMTP_HOST: "${VOCLEDGER_SMTP_HOST:-}"
    VOCLEDGER_SMTP_PORT: "${VOCLEDGER_SMTP_PORT:-}"
    VOCLEDGER_SMTP_SECURITY: "${VOCLEDGER_SMTP_SECURITY:-}"
    VOCLEDGER_SMTP_USER: "${VOCLEDGER_SMTP_USER:-}"
    VOCLEDGER_SMTP_PASSWORD: "${VOCLEDGER_SMTP_PASSWORD:-}"
    VOCLEDGER_SMTP_CA: "${VOCLEDGER_SMTP_CA:-}"
    VOCLEDGER_MAIL_FROM: "${VOCLEDGER_MAIL_FROM:-}"
    VOCLEDGER_LOG_LEVEL: "${VOCLEDGER_LOG_LEVEL:-}"
    VOCLEDGER_SWEEP_SECONDS: "${VOCLEDGER_SWEEP_SECONDS:-}"

x-after-web: &after-web  # which migrates
  web:
    condition: service_healthy

x-check: &check
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 10m  # an upgrade backs up and migrates first

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: vocledger
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}"
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *check
      interval: 5s
      test: pg_isready --host 127.0.0.1 --username vocledger

  redis:  # holds only messages, whose loss the sweeps make good, so it saves nothing
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      <<: *check
      interval: 5s
      test: redis-cli ping

  web:
    <<: *app
    command:
      - sh
      - -c
      - >-
        vocledger prepare &&
        exec gunicorn vocledger.wsgi --bind 0.0.0.0:8000 --workers 2 --threads 8 --timeout 120 --no-control-socket
    ports:
      - "${VOCLEDGER_PUBLISH:-127.0.0.1:8000}:8000"
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
    healthcheck:
      <<: *check
      interval: 10s
      test: python -c "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=10)"

  verdicts:
    <<: *app
    command: celery -A vocledger.celery worker -Q verdicts -n verdicts@%h --concurrency 2 --without-mingle --without-gossip
    depends_on: *after-web
    healthcheck:
      <<: *check
      test: celery -A vocledger.celery inspect ping --timeout 10 -d verdicts@$$(uname -n)

  jobs:  # imports and reports, apart so that they hold up no verdict
    <<: *app
    command: >-
      celery -A vocledger.celery worker -Q jobs -n jobs@%h --concurrency 2 --without-mingle --without-gossip
      --max-memory-per-child 300000
    depends_on: *after-web
    healthcheck:
      <<: *check
      test: celery -A vocledger.celery inspect ping --timeout 10 -d jobs@$$(uname -n)

  beat:
    <<: *app
    command: celery -A vocledger.celery beat
    depends_on: *after-web
    healthcheck:
      <<: *check
      test: find "$$VOCLEDGER_DATA/heartbeats" -type f -mmin -5 | grep -q .

volumes:
  data:
  postgres:
