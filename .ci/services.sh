# Sourced by .ci/run.

install_system_packages() {
  local missing=() sudo=()
  command -v mariadbd >/dev/null || missing+=(mariadb-server)
  [ -d /usr/lib/postgresql ] || missing+=(postgresql)
  command -v pgbouncer >/dev/null || missing+=(pgbouncer)
  command -v redis-server >/dev/null || missing+=(redis-server)
  command -v chromium >/dev/null || missing+=(chromium)
  command -v openssl >/dev/null || missing+=(openssl)
  command -v prlimit >/dev/null || missing+=(util-linux)
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

free_port() {
  node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })"
}

# Starts a MariaDB, a PostgreSQL and a Redis for this run alone, and sets mysql_url, postgres_url and redis_url.
start_services() {
  local mysql_port redis_port
  services_folder=$(mktemp -d)
  mysql_port=$(free_port)
  redis_port=$(free_port)
  local mariadb=(--no-defaults "--datadir=$services_folder/data" "--user=$(id -un)")
  mariadb-install-db "${mariadb[@]}" --auth-root-authentication-method=normal --skip-test-db >/dev/null
  # Its data is thrown away, so it need not wait for the disk. The fault tests start one that does.
  mariadbd "${mariadb[@]}" "--port=$mysql_port" --bind-address=127.0.0.1 "--socket=$services_folder/socket" \
    "--pid-file=$services_folder/pid" --max-connections=500 --debug-no-sync >"$services_folder/mariadb.log" 2>&1 &
  service_ids=($!)
  redis-server --bind 127.0.0.1 --port "$redis_port" --save '' --dir "$services_folder" >/dev/null &
  service_ids+=($!)
  start_postgres
  trap 'kill "${service_ids[@]}"; wait "${service_ids[@]}"; rm -rf "$services_folder" "$postgres_folder"' EXIT
  mariadb-admin --no-defaults --host=127.0.0.1 "--port=$mysql_port" --user=root --wait=30 --silent ping >/dev/null
  mysql_url=mysql://root@127.0.0.1:$mysql_port
  redis_url=redis://127.0.0.1:$redis_port
}

start_postgres() {
  local port programs=(/usr/lib/postgresql/*/bin) as_user=()
  port=$(free_port)
  postgres_folder=$(mktemp -d)
  # It refuses to run as root.
  if ((EUID == 0)); then
    chown postgres "$postgres_folder"
    as_user=(setpriv --reuid=postgres --regid=postgres --clear-groups)
  fi
  env -C "$postgres_folder" "${as_user[@]}" "${programs[-1]}/initdb" -D data -U root -A trust -E UTF8 --no-locale --no-sync >/dev/null
  env -C "$postgres_folder" "${as_user[@]}" "${programs[-1]}/postgres" -D data -p "$port" -h 127.0.0.1 -k "$postgres_folder" \
    --max-connections=500 --fsync=off >"$services_folder/postgres.log" 2>&1 &
  service_ids+=($!)
  postgres_url=postgres://root@127.0.0.1:$port/postgres
  for _ in {1..150}; do "${programs[-1]}/pg_isready" --quiet -h 127.0.0.1 -p "$port" && return || sleep 0.2; done
  cat "$services_folder/postgres.log"
  return 1
}
