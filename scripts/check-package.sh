#!/usr/bin/env bash
# Packs Tollgraph, installs it in an empty folder, and uses it as a newcomer would.
# With --git it installs from this checkout's git URL instead. With --ignore-scripts it packs dist/ as it is.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$folder"' EXIT

if [ "${1:-}" = --git ]; then
  # npm builds a git dependency in its `prepare` script.
  package=git+file://$root
  scripts=--no-ignore-scripts
else
  scripts=--ignore-scripts
  (cd "$root" && npm pack "$@" --silent --pack-destination "$folder" >/dev/null)
  package=$(echo "$folder"/tollgraph-*.tgz)
fi

mkdir "$folder/app" && cd "$folder/app"
echo '{ "private": true, "type": "module" }' >package.json
npm install --silent --prefer-offline "$scripts" "$package"
# Compiling SQLite again would take minutes and prove nothing more.
if cmp -s {"$root",.}/node_modules/better-sqlite3/package.json; then
  cp -r "$root/node_modules/better-sqlite3/build" node_modules/better-sqlite3/
else
  npm rebuild better-sqlite3
fi

# Starts the command, and sets url from the first address that it prints.
start() {
  touch "$1.log"
  PORT=0 node_modules/.bin/tollgraph "$1" >"$1.log" 2>&1 &
  server=$!
  until url=$(grep -om1 'http://127.0.0.1:[0-9]*' "$1.log"); do
    kill -0 "$server" || { server= && cat "$1.log" && exit 1; }
    sleep 0.2
  done
}
stop() { kill "$server" && wait "$server" && server=; }
expect_console() {
  local script
  script=$(curl -fsSL "$url/console" | grep -om1 '/console/assets/[^"]*\.js')
  curl -fsS -o /dev/null "$url$script"
}

npx tollgraph --help >/dev/null
test -s node_modules/tollgraph/schema/api.graphql

start dev
expect_console
npx tollgraph send clerk node_modules/tollgraph/examples/clerk/upgrade.json | grep -q APPLIED
TOKEN=$(awk '/User token/ { print $3 }' dev.log) URL=$url node --input-type=module -e "
  import { createClient } from 'tollgraph/client';
  const client = createClient({ url: process.env.URL, token: process.env.TOKEN });
  const state = await new Promise((resolve, onError) => client.watchBillingState(resolve, { onError }));
  await client.close();
  if (state.subscriptions.nodes[0].plan.key !== 'scale') throw new Error(JSON.stringify(state));"
stop

echo "TOLLGRAPH_ADMIN_KEY=$(node -p "crypto.randomBytes(32).toString('hex')")" >.env
start serve
curl -fsS -o /dev/null "$url/readyz"
expect_console
stop
echo 'The package installs, and dev, serve, the console and the client work.'
