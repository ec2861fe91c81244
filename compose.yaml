# Put DOMAIN=beep.example.org in a file .env, and run: docker compose up --detach
services:
  beeproom:
    build: .
    command: ["--public-url", "https://${DOMAIN:?Set DOMAIN to the name of this server}"]
    volumes: ["rooms:/data"]
    restart: unless-stopped
  caddy:
    image: caddy:2
    command: ["caddy", "reverse-proxy", "--from", "${DOMAIN}", "--to", "beeproom:8443"]
    ports: ["80:80", "443:443"]
    volumes: ["certificates:/data"]
    restart: unless-stopped
volumes:
  rooms:
  certificates:
