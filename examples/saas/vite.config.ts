import { text } from 'node:stream/consumers';
import { defineConfig, type Plugin } from 'vite';
import { ACCOUNTS } from './accounts.ts';
import { CHECKOUT, type Dev, startTollgraphDev } from './server/dev.ts';
import type { Reply, routesOf } from './server/routes.ts';

/** Serves the app's backend beside its pages. */
function backend(dev: Dev): Plugin {
  return {
    name: 'backend',
    async configureServer(server) {
      const loaded = (await server.ssrLoadModule('/server/routes.ts')) as { routesOf: typeof routesOf };
      // In production, give the backend a service key with the scope `entitlements:check`.
      const routes = loaded.routesOf(dev.url, dev.adminKey);

      async function answer(path: string, bearer: string, body: string): Promise<Reply> {
        const account = path === '/api/demo-token' && ACCOUNTS[JSON.parse(body).name];
        if (account) return { status: 200, body: { token: await dev.tokenFor(account) } };
        return routes[path]?.(bearer) ?? { status: 404, body: { error: 'There is no such route.' } };
      }

      server.middlewares.use(async (request, response, next) => {
        if (request.method !== 'POST') return next();
        const bearer = request.headers.authorization?.replace(/^Bearer /, '') ?? '';
        const { status, body } = await answer(request.url ?? '', bearer, await text(request)).catch(
          ({ code, message }) => ({
            status: code === 'UNAUTHENTICATED' ? 401 : 500,
            body: { error: message },
          }),
        );
        response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
      });
    },
    closeBundle: dev.stop,
  };
}

export default defineConfig(async ({ command }) => {
  // In a checkout of Tollgraph nothing is installed here, and the client comes from its source.
  const source = { find: /^@tollgraph\/client(.*)/, replacement: `${CHECKOUT}client$1/index.ts` };
  const resolve = { alias: CHECKOUT ? [source] : [] };
  if (command === 'build') return { resolve };
  const dev = await startTollgraphDev();
  return {
    resolve,
    plugins: [backend(dev)],
    define: { 'import.meta.env.VITE_TOLLGRAPH_URL': JSON.stringify(dev.url) },
    server: {
      host: '127.0.0.1',
      watch: { ignored: ['**/.tollgraph/**'] },
      fs: { deny: ['.env', '.env.*', '**/.tollgraph/**'] },
    },
  };
});
