// The example subgraph, with three projects for each caller's organization.
import { subscribe } from 'node:diagnostics_channel';
import type { Server } from 'node:http';
import { startProjects } from '../../examples/subgraph/server.js';
import { projectsSdl } from '../data/projects.js';

// A contender idles for about as long as Node keeps a connection, and would find it closing. Apollo hides its server.
subscribe('http.server.request.start', (message) => {
  (message as { server: Server }).server.keepAliveTimeout = 600_000;
});

await startProjects({
  sdl: projectsSdl(),
  secret: String(process.env.TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET),
  port: Number(process.env.PORT),
  projects: Array.from({ length: Number(process.argv[2]) }, (_, index) =>
    ['a', 'b', 'c'].map((slug) => ({
      organizationId: `org_${index}`,
      slug,
      name: `Project ${index}${slug}`,
      creatorId: `user_${index}`,
    })),
  ).flat(),
});
