# Two nodes on PostgreSQL behind a proxy. Mail is caught and shown at http://localhost:8025.
#
# To go public, set in docker/.env: KEYWARD_PUBLIC_URL=https://auth.example.com,
# SITE_ADDRESS=auth.example.com, KEYWARD_SMTP_URL and KEYWARD_MAIL_FROM.
name: keyward-cluster

x-node: &node
  build: { context: .., dockerfile: docker/Dockerfile }
  init: true
  restart: unless-stopped
  stop_grace_period: 25s
  depends_on:
    postgres: { condition: service_healthy }
  environment:
    KEYWARD_DATABASE_URL: postgres://keyward:${POSTGRES_PASSWORD:?}@postgres/keyward
    KEYWARD_MASTER_KEY: ${KEYWARD_MASTER_KEY:?make one with openssl rand -hex 32}
    KEYWARD_PUBLIC_URL: ${KEYWARD_PUBLIC_URL:-http://localhost:8080}
    KEYWARD_SMTP_URL: ${KEYWARD_SMTP_URL:-smtp://mail:1025?tls=none}
    KEYWARD_MAIL_FROM: ${KEYWARD_MAIL_FROM:-}
    KEYWARD_TRUSTED_PROXIES: 172.29.80.200

services:
  node1: *node
  node2: *node

  proxy:
    image: caddy:2
    restart: unless-stopped
    depends_on: [node1, node2]
    ports: ["127.0.0.1:8080:8080", "80:80", "443:443"]
    # Without the volume, every new container would ask for a new certificate.
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    environment:
      SITE_ADDRESS: ${SITE_ADDRESS:-:8080}
    networks:
      default: { ipv4_address: 172.29.80.200 }

  postgres:
    image: postgres:17
    restart: unless-stopped
    volumes: ["postgres:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: keyward
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?make one with openssl rand -hex 16}
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "keyward"]
      interval: 2s
      retries: 30

  mail:
    image: axllent/mailpit:v1.27
    ports: ["127.0.0.1:8025:8025"]

networks:
  default:
    ipam:
      config: [{ subnet: 172.29.80.0/24 }]

volumes:
  certificates:
  postgres:
