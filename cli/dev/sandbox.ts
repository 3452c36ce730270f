import type { JWK } from 'jose';
import type { Routes } from '../../gateway/http/app.js';
import type { Environment } from '../../platform/config/settings.js';
import { messageOf } from '../../platform/errors.js';
import { sellerSource } from '../../platform/runtime/sellers.js';
import { SECOND } from '../../platform/time/duration.js';
import { settle } from '../../platform/work/settle.js';
import { type App, startApp } from '../app.js';
import { applyCatalog, type CatalogOutcome } from '../catalog/apply.js';
import type { CatalogFile } from '../catalog/file.js';
import { adminKey, remoteGraph } from '../connect.js';
import { devConsoleRoutes } from './console-routes.js';
import { type LocalIssuer, startLocalIssuer } from './issuer.js';
import { shopRoutes } from './shop/routes.js';
import { testSeller } from './shop/seller.js';
import { Shop } from './shop/shop.js';
import { tokenRoute } from './tokens.js';

/** A server that needs no account anywhere. `tollgraph dev` and `tollgraph/testing` run one, and `serve` never does. */
export interface Sandbox extends App {
  environment: Environment;
  /** Null when the settings name an issuer. */
  issuer: LocalIssuer | null;
  shop: Shop;
  /** Resolves once the catalog's offers have their prices. */
  applyCatalog(file: CatalogFile): Promise<CatalogOutcome>;
  stop(): Promise<void>;
}

/** `folder` is where the shop keeps what it has sold. */
export async function startSandbox(settings: Environment, signingKey: JWK, folder: string): Promise<Sandbox> {
  const issuer = settings.TOLLGRAPH_JWT_ISSUER ? null : await startLocalIssuer(signingKey);
  const environment = { ...settings, ...issuer?.environment };
  // The shop needs the server's address, so it opens a moment after the routes that lead to it.
  let shop: Shop | undefined;
  let open: (shop: Shop) => void = () => undefined;
  const opened = new Promise<Shop>((resolve) => (open = resolve));
  const extraRoutes: Routes[] = [devConsoleRoutes(environment), tokenRoute(issuer), shopRoutes(opened)];
  const seller = sellerSource.handledBy((_runtime, provider) =>
    shop?.hostsCheckoutOf(provider) ? testSeller(shop, provider) : null,
  );

  let app: App | undefined;
  try {
    app = await startApp(environment, { extraRoutes, hooks: [seller] });
    open((shop = new Shop(app.runtime, app.url, environment, `${folder}/shop.json`)));
    return running(app, environment, issuer, shop);
  } catch (error) {
    await app?.runtime.stop();
    await issuer?.stop();
    throw error;
  }
}

function running(app: App, environment: Environment, issuer: LocalIssuer | null, shop: Shop): Sandbox {
  const { url, runtime } = app;
  let lastProblem = '';
  const catchUp = (): Promise<void> =>
    shop.catchUp().catch((error: unknown) => {
      const reason = messageOf(error);
      if (reason !== lastProblem) runtime.logger.warn({ reason }, 'The test checkout is behind.');
      lastProblem = reason;
    });
  // The catalog and the clock can also be changed through the API.
  const ticker = setInterval(() => void catchUp(), SECOND);

  return {
    ...app,
    environment,
    issuer,
    shop,
    async applyCatalog(file) {
      const graph = remoteGraph(url, adminKey(environment));
      const outcome = await applyCatalog(graph, file);
      await catchUp();
      await settle(runtime);
      if (outcome.warnings.length === 0) return outcome;
      // Offers that had no price a moment ago now have the shop's.
      return { ...outcome, warnings: (await applyCatalog(graph, file, true)).warnings };
    },
    async stop() {
      clearInterval(ticker);
      await shop.idle();
      await runtime.stop();
      await issuer?.stop();
    },
  };
}
