# Tollgraph split into a gateway and three subgraphs. Put the secrets in .env: none has a default.
name: tollgraph

x-tollgraph:
  &tollgraph # Each service gets a tag of its own and shares the layers. Builds that write one tag at once can fail.
  build: .
  restart: unless-stopped
  # Providers' secrets and any other settings.
  env_file: [{ path: .env, required: false }]
  environment:
    HOST: 0.0.0.0
    PORT: '4000'
    DATABASE_URL: mysql://tollgraph:${MYSQL_PASSWORD:?Set it to letters and digits, such as openssl rand -hex 32 prints}@mysql:3306/tollgraph
    REDIS_URL: redis://redis:6379
    TOLLGRAPH_ADMIN_KEY: ${TOLLGRAPH_ADMIN_KEY:?Set it to what openssl rand -hex 32 prints}
    TOLLGRAPH_SUBGRAPH_SECRET: ${TOLLGRAPH_SUBGRAPH_SECRET:?Set it to what openssl rand -hex 32 prints}
    TOLLGRAPH_IDENTITY_URL: http://identity:4000
    TOLLGRAPH_CATALOG_URL: http://catalog:4000
    TOLLGRAPH_BILLING_URL: http://billing:4000
  depends_on:
    mysql: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    test:
      [
        CMD,
        node,
        -e,
        "fetch('http://127.0.0.1:' + process.env.PORT + '/readyz').then((r) => process.exit(r.ok ? 0 : 1))",
      ]
    interval: 5s
    start_period: 60s

services:
  mysql:
    image: mysql:8.4
    restart: unless-stopped
    environment:
      MYSQL_DATABASE: tollgraph
      MYSQL_USER: tollgraph
      MYSQL_PASSWORD: ${MYSQL_PASSWORD:?}
      MYSQL_RANDOM_ROOT_PASSWORD: 'yes'
    volumes: [mysql:/var/lib/mysql]
    healthcheck:
      test: [CMD, mysqladmin, ping, --host=127.0.0.1, --silent]
      interval: 5s
      start_period: 120s

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # It only carries wake-ups, so it keeps nothing.
    command: [redis-server, --save, '']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  identity:
    <<: *tollgraph
    command: [serve, identity]

  catalog:
    <<: *tollgraph
    command: [serve, catalog]

  billing:
    <<: *tollgraph
    command: [serve, billing]

  gateway:
    <<: *tollgraph
    command: [serve, gateway]
    ports: ['127.0.0.1:4000:4000']

volumes:
  mysql:
