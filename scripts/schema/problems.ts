import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { diff } from '@graphql-inspector/core';
import { buildSchema, type GraphQLSchema, isEnumType, isSpecifiedScalarType } from 'graphql';
import { breakingChanges } from '../../cli/schema/changes.js';
import { unique } from '../../platform/collections.js';
import { messageOf } from '../../platform/errors.js';
import { API_FILE, schemaFiles, type SubgraphSdl } from './files.js';

const RELEASES = 'test/releases';

/** All that is wrong with the schema of the checkout at `root`. It must suit every release, and the git ref `baseRef`. */
export async function schemaProblems(
  root: string,
  subgraphs: readonly SubgraphSdl[],
  baseRef?: string,
): Promise<string[]> {
  let files: Map<string, string>;
  try {
    files = schemaFiles(subgraphs);
  } catch (error) {
    return [`The subgraphs do not compose:\n${messageOf(error)}`];
  }
  const api = buildSchema(files.get(API_FILE) ?? '');
  const stale = staleFiles(root, files);
  return [
    ...stale,
    ...(stale.length > 0 ? await uncommittedChanges(root, api) : []),
    ...undescribed(api),
    ...(await brokenReleases(root, api)),
    ...(baseRef === undefined ? [] : await brokenRef(root, baseRef, api)),
  ];
}

export function staleFiles(root: string, files: Map<string, string>): string[] {
  return [...files]
    .filter(([path, content]) => readIfPresent(resolve(root, path)) !== content)
    .map(([path]) => `${path} is stale. Run \`npm run schema\`.`);
}

function readIfPresent(path: string): string | undefined {
  // Git may check files out with Windows line ends.
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
}

async function uncommittedChanges(root: string, api: GraphQLSchema): Promise<string[]> {
  const committed = readIfPresent(resolve(root, API_FILE));
  const changes = committed === undefined ? [] : await diff(buildSchema(committed), api);
  return unique(changes.map(({ path }) => `${API_FILE} differs at ${path}`));
}

function undescribed(schema: GraphQLSchema): string[] {
  const roots: unknown[] = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  return Object.values(schema.getTypeMap())
    .filter((type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type))
    .flatMap((type) => {
      const members: readonly { name: string; description?: string | null }[] = isEnumType(type)
        ? type.getValues()
        : Object.values('getFields' in type ? type.getFields() : {});
      const bare = members
        .filter(({ description }) => !description?.trim())
        .map(({ name }) => `${type.name}.${name}`);
      return type.description?.trim() || roots.includes(type) ? bare : [type.name, ...bare];
    })
    .map((coordinate) => `${coordinate} has no description.`);
}

async function brokenReleases(root: string, api: GraphQLSchema): Promise<string[]> {
  const folder = resolve(root, RELEASES);
  const versions = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d/.test(name)) : [];
  const problems = versions.map(async (version) => {
    const released = readIfPresent(resolve(folder, version, 'api.graphql'));
    return released === undefined
      ? [`${RELEASES}/${version} has no api.graphql.`]
      : brokenIn(version, released, api);
  });
  return (await Promise.all(problems)).flat();
}

async function brokenRef(root: string, ref: string, api: GraphQLSchema): Promise<string[]> {
  let released: string;
  try {
    released = execFileSync('git', ['show', '--end-of-options', `${ref}:${API_FILE}`], {
      cwd: root,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1 << 26,
    });
  } catch {
    return [`The git ref ${ref} does not exist, or has no ${API_FILE}.`];
  }
  return brokenIn(ref, released, api);
}

async function brokenIn(base: string, released: string, api: GraphQLSchema): Promise<string[]> {
  return (await breakingChanges(buildSchema(released), api)).map(
    ({ coordinate, message }) => `Breaking change against ${base} at ${coordinate}: ${message}`,
  );
}
