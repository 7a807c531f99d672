# docker compose up                      Tack on H2 at http://localhost:8080, and a simulator that feeds it
# docker compose --profile postgres up   also two instances on one PostgreSQL, at ports 8081 and 8082

x-tack: &tack
  build: .
  restart: unless-stopped
  stop_grace_period: 40s

# Ports are published on the host's loopback only, so a key is optional.
x-access: &access
  TACK_API_KEY: ${TACK_API_KEY:-}
  TACK_ALLOW_OPEN_ACCESS: "true"
  TACK_ALLOWED_HOSTS: tack,tack-1,tack-2

x-on-postgres: &on-postgres
  <<: *tack
  profiles: [postgres]
  environment:
    <<: *access
    SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/tack
    SPRING_DATASOURCE_USERNAME: tack
    SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:-tack}
  depends_on:
    postgres:
      condition: service_healthy

services:
  tack:
    <<: *tack
    environment: *access
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["tack-data:/data"]

  simulator:
    build: .
    restart: on-failure
    command: [simulate, --url, "http://tack:8080", --world, routes, --rounds, "0", --pause, "200"]
    environment:
      TACK_API_KEY: ${TACK_API_KEY:-}
    healthcheck:
      disable: true
    depends_on:
      tack:
        condition: service_healthy

  postgres:
    image: postgres:17
    profiles: [postgres]
    restart: unless-stopped
    environment:
      POSTGRES_USER: tack
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-tack}
    volumes: ["postgres-data:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tack]
      interval: 3s
      retries: 20

  tack-1:
    <<: *on-postgres
    ports: ["127.0.0.1:8081:8080"]

  tack-2:
    <<: *on-postgres
    ports: ["127.0.0.1:8082:8080"]

volumes:
  tack-data:
  postgres-data:
