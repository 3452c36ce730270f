#!/usr/bin/env bash
# Packs Tollgraph and its client, installs Tollgraph in an empty folder, and uses it as a newcomer would.
# With --git it installs from this checkout's git URL instead. With --ignore-scripts it packs the server's dist/ as it is.
# PACKAGE_FOLDER names an empty folder to work in, which is then kept, with both tarballs, app/ and saas/.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=${PACKAGE_FOLDER:-$(mktemp -d)}
mkdir -p "$folder" && folder=$(cd "$folder" && pwd)
server= watcher=
trap 'for process in $watcher $server; do kill "$process" || true; done; [ -n "${PACKAGE_FOLDER:-}" ] || rm -rf "$folder"' EXIT
trap 'echo "This failed, at line $LINENO: $BASH_COMMAND" >&2' ERR

(cd "$root/client" && npm pack --silent --pack-destination "$folder" >/dev/null)
if [ "${1:-}" = --git ]; then
  # npm builds a git dependency in its `prepare` script.
  package=git+file://$root
  scripts=--no-ignore-scripts
else
  scripts=--ignore-scripts
  (cd "$root" && npm pack "$@" --silent --pack-destination "$folder" >/dev/null)
  package=$(echo "$folder"/tollgraph-[0-9]*.tgz)
fi

mkdir "$folder/app" && cd "$folder/app"
echo '{ "private": true, "type": "module" }' >package.json
npm install --loglevel=error --no-audit --no-fund --prefer-offline --engine-strict "$scripts" "$package"
# Compiling SQLite again would take minutes and prove nothing more.
if cmp -s {"$root",.}/node_modules/better-sqlite3/package.json; then
  cp -r "$root/node_modules/better-sqlite3/build" node_modules/better-sqlite3/
else
  npm rebuild better-sqlite3
fi
installed=node_modules/tollgraph

# --engine-strict spoke only for the Node that runs this, and the package promises an older one.
SEMVER=$root/node_modules/semver node --input-type=commonjs -e "
  const { minVersion, satisfies } = require(process.env.SEMVER);
  const oldest = minVersion(require('tollgraph/package.json').engines.node);
  for (const [path, { engines, optional }] of Object.entries(require('./package-lock.json').packages))
    if (engines?.node && !optional && !satisfies(oldest, engines.node)) throw new Error(path + ' needs Node ' + engines.node);"

# The manual is whole, and its links lead to files that came with it.
diff -r "$root/docs" "$installed/docs"
for page in "$installed/README.md" $(find "$installed/docs" -name '*.md'); do
  for link in $(grep -oE '\]\([^)#:]+[)#]' "$page" | sed -E 's/^..|.$//g'); do
    test -e "$(dirname "$page")/$link" || { echo "$page links to $link, which is not in the package." && exit 1; }
  done
done

# Waits until a process has written a pattern to its log.
await() {
  for _ in $(seq 600); do
    if grep -qs "$3" "$2"; then return; fi
    kill -0 "$1" || break
    sleep 0.2
  done
  cat "$2" && exit 1
}
# Starts the command, and sets url from the first address that it prints.
start() {
  PORT=0 node_modules/.bin/tollgraph "$@" >"$1.log" 2>&1 &
  server=$!
  await "$server" "$1.log" 'http://127.0.0.1:[0-9]'
  url=$(grep -om1 'http://127.0.0.1:[0-9]*' "$1.log" | head -1)
}
stop() { kill "$server" && wait "$server" && server=; }
expect_console() {
  local script
  script=$(curl -fsSL "$url/console" | grep -om1 '/console/assets/[^"]*\.js')
  curl -fsS -o /dev/null "$url$script"
}
# The arguments that the README gives a command.
readme() { grep -m1 "^npx tollgraph $1" "$installed/README.md" | cut -d' ' -f3-; }

npx tollgraph --help >/dev/null
test -s "$installed/schema/api.graphql"
npx tollgraph schema compose --output supergraph.graphql \
  --subgraph "projects=$installed/examples/subgraph/projects.graphql@http://127.0.0.1:4001/graphql"
npx tollgraph schema check supergraph.graphql --against "$installed/schema/api.graphql"

start $(readme dev)
expect_console
node_modules/.bin/tollgraph $(readme watch) >watch.log 2>&1 &
watcher=$!
await "$watcher" watch.log Watching
npx tollgraph $(readme send) | grep -q APPLIED
await "$watcher" watch.log subscription.updated
kill "$watcher" && watcher=
TOKEN=$(awk '/User token/ { print $3 }' dev.log) URL=$url node --input-type=module -e "
  import { createClient } from 'tollgraph/client';
  const client = createClient({ url: process.env.URL, token: process.env.TOKEN });
  const state = await new Promise((resolve, onError) => client.watchBillingState(resolve, { onError }));
  await client.close();
  if (state.subscriptions.nodes[0].plan.key !== 'scale') throw new Error(JSON.stringify(state));"
stop

# The manual's example of tollgraph/testing passes, and its process ends by itself.
sed -n '/^```js$/,/^```$/{/^```/!p}' "$installed/docs/testing.md" >example.test.js
timeout 120 node example.test.js >testing.log || { cat testing.log && exit 1; }
grep -q 'pass 1' testing.log
cat >types.ts <<'TYPES'
import { startTollgraph } from 'tollgraph/testing';
const tollgraph = await startTollgraph();
await tollgraph.purchase({ provider: 'polar', customerKey: 'org_1', planKey: 'pro' });
// @ts-expect-error
await tollgraph.purchase({ provider: 'polr', customerKey: 'org_1', planKey: 'pro' });
TYPES
"$root/node_modules/.bin/tsc" --noEmit --strict --module nodenext --target es2022 types.ts

echo "TOLLGRAPH_ADMIN_KEY=$(node -p "crypto.randomBytes(32).toString('hex')")" >.env
start serve
curl -fsS -o /dev/null "$url/readyz"
expect_console
stop

# A copy of the example app takes over what is installed, adds the client's tarball, and is driven in Chromium.
cp -r "$installed/examples/saas" "$folder/saas"
mv node_modules package-lock.json "$folder/saas"
cd "$folder/saas"
npm install --loglevel=error --no-audit --no-fund --prefer-offline --include=dev "$scripts" "$package" "$folder"/tollgraph-client-*.tgz
(cd "$root" && EXAMPLE_FOLDER=$folder/saas npx vitest run --project example)
echo "The packages install, and the README's commands, the console, the client, tollgraph/testing and the example app work."
