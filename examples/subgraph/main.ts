// docs/subgraphs.md says how to compose and run this.
import { readFileSync } from 'node:fs';
import { startProjects } from './server.js';

const secret = process.env.SUBGRAPH_SECRET;
if (!secret) throw new Error('Set SUBGRAPH_SECRET to what `tollgraph schema secret projects` prints.');

const sdl = readFileSync(new URL('projects.graphql', import.meta.url), 'utf8');
const { url } = await startProjects({ sdl, secret, port: Number(process.env.PORT ?? 4001) });
process.stdout.write(`The projects subgraph is at ${url}\n`);
