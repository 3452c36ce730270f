import {
  parsedAs,
  type Setting,
  setting,
  splitCommas,
  strongSecret,
  wholeNumber,
} from '../../platform/config/settings.js';
import type { SubgraphName } from '../../platform/runtime/peers.js';

export type RemoteName = Exclude<SubgraphName, 'operations'>;

export const REMOTE_NAMES: readonly RemoteName[] = ['identity', 'catalog', 'billing'];

const addresses = parsedAs(
  'the address of that subgraph, such as http://billing:4000, or several separated by commas',
  (text) => {
    const urls = splitCommas(text).map((entry) => URL.parse(entry));
    return urls.length > 0 && urls.every((url): url is URL => /^https?:$/.test(url?.protocol ?? ''))
      ? urls.map(({ origin }) => origin)
      : null;
  },
);

/** Needed only by processes of a split deployment. */
export const splitSettings = {
  secret: setting('TOLLGRAPH_SUBGRAPH_SECRET', strongSecret),
  connections: setting('TOLLGRAPH_SUBGRAPH_CONNECTIONS', wholeNumber(1).default(32)),
};

export const subgraphAddresses: Record<RemoteName, Setting<string[]>> = {
  identity: setting('TOLLGRAPH_IDENTITY_URL', addresses),
  catalog: setting('TOLLGRAPH_CATALOG_URL', addresses),
  billing: setting('TOLLGRAPH_BILLING_URL', addresses),
};

export const SECRET_HEADER = 'x-tollgraph-secret';

/** Where Tollgraph's own processes call each other, with a caller that is already established. */
export const PEER_PATH = '/peer';
