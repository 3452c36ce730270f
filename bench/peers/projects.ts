// The example subgraph, with three projects for each caller's organization.
import { startProjects } from '../../examples/subgraph/server.js';
import { projectsSdl } from '../data/projects.js';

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
