// One subgraph over HTTP, for the other routers. Unlike `tollgraph serve <subgraph>`, it also runs on SQLite.
import { openRuntime } from '../../cli/app.js';
import { startSubgraphServer } from '../../gateway/federation/subgraph-server.js';
import { federated } from './subgraphs.js';

for (const subgraph of federated) {
  if (subgraph.name === process.argv[2]) await startSubgraphServer(await openRuntime(process.env), subgraph);
}
