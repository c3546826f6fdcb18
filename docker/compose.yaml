# One node on SQLite. The setup link is in `docker compose logs`.
name: keyward

services:
  keyward:
    build: { context: .., dockerfile: docker/Dockerfile }
    init: true
    restart: unless-stopped
    stop_grace_period: 25s
    ports: ["127.0.0.1:8080:8080"]
    # The volume holds the database and the master key.
    volumes: ["data:/data"]
    environment:
      KEYWARD_PUBLIC_URL: ${KEYWARD_PUBLIC_URL:-http://localhost:8080}
      KEYWARD_SMTP_URL: ${KEYWARD_SMTP_URL:-}
      KEYWARD_MAIL_FROM: ${KEYWARD_MAIL_FROM:-}
      # A proxy on the host arrives from the network's gateway, such as 172.18.0.1.
      KEYWARD_TRUSTED_PROXIES: ${KEYWARD_TRUSTED_PROXIES:-}

volumes:
  data:
