import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'graphql';
import { joinWithTollgraph } from '../../cli/schema/join.js';
import { CALLERS, type Joined, pageRate, splitEnvironment, startSubgraphs } from '../data/page.js';
import { PROJECTS, projectsSdl } from '../data/projects.js';
import type { Scenario } from '../harness/bench.js';
import { type Figure, format, type Row } from '../harness/figures.js';

/** It goes to the team's subgraph, and from there back to Tollgraph. */
const WITH_PROJECTS: Joined = {
  selection: 'projects { slug name createdBy { lastName firstName } }',
  expected: (caller) => [`"Project ${caller}c"`, `"firstName":"User ${caller}"}`],
};

function beside(work: string, ours: Figure, name: string, theirs: Figure, atLeast: number): Row {
  return {
    work,
    ours: format(ours, '/s'),
    beside: `${name} ${format(theirs, '/s')}`,
    ratio: ours.median / theirs.median,
    target: { atLeast },
  };
}

export const joined: Scenario = async (bench) => {
  const secret = { TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET: 'benchmark-projects-secret-0123456789' };
  const url = `${(await bench.start('bench/peers/projects.js', [String(CALLERS)], secret)).url}/graphql`;
  const file = resolve('.bench/supergraph.graphql');
  const subgraph = { name: PROJECTS, url, sdl: parse(projectsSdl()) };
  writeFileSync(file, joinWithTollgraph([subgraph], 'npm run bench -- joined').supergraphSdl);
  const team = { ...secret, TOLLGRAPH_SUPERGRAPH: file, TOLLGRAPH_SUBGRAPH_PROJECTS_URL: url };
  const shared = await splitEnvironment(bench);
  const withProjects = async (program: string, ...args: string[]): Promise<() => Promise<number>> =>
    pageRate(bench, await bench.start(program, args, { ...shared, ...team }), WITH_PROJECTS);

  const tollgraph = await bench.startTollgraph(undefined, team);
  const rates = await bench.interleave({
    alone: await pageRate(bench, await bench.startTollgraph()),
    configured: await pageRate(bench, tollgraph),
    ours: await pageRate(bench, tollgraph, WITH_PROJECTS),
    hive: await withProjects('bench/peers/hive-gateway.js', 'local'),
  });
  const rows = [
    beside(
      "Billing page, with a team's subgraph configured",
      rates.configured,
      'With none',
      rates.alone,
      0.9,
    ),
    beside("Billing page that joins a team's subgraph", rates.ours, 'Hive Gateway', rates.hive, 1),
  ];
  if (bench.options.serverUrl === undefined) return rows;

  await startSubgraphs(bench, shared);
  const split = await bench.interleave({
    ours: await withProjects('cli/main.js', 'serve', 'gateway'),
    hive: await withProjects('bench/peers/hive-gateway.js', 'http'),
  });
  return [
    ...rows,
    beside("Billing page that joins a team's subgraph, split", split.ours, 'Hive Gateway', split.hive, 1),
  ];
};
