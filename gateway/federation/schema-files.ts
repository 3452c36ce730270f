import { readFileSync } from 'node:fs';
import { type ConstDirectiveNode, type DefinitionNode, Kind, parse, print } from 'graphql';
import { packageFile } from '../../platform/package-files.js';
import type { SubgraphName } from '../../platform/runtime/peers.js';
import { PUBLIC_ENTITIES } from './entities.js';
import { REMOTE_NAMES } from './settings.js';

export const OWN_NAMES: readonly SubgraphName[] = [...REMOTE_NAMES, 'operations'];

/** What all of Tollgraph is called where it is one subgraph among others. */
export const TOLLGRAPH = 'tollgraph';

/** What `npm run schema` has composed. Reading it spares each start a second, and CI checks that it is current. */
export function composedSdl(name: 'api' | 'supergraph' | SubgraphName): string {
  return readFileSync(packageFile(`schema/${name}.graphql`), 'utf8');
}

/** The value types that several of our subgraphs return, and that a team's may return too. */
export function sharedTypeNames(): Set<string> {
  const declarations = OWN_NAMES.flatMap((name) => [
    ...composedSdl(name).matchAll(/^type (\w+) @shareable \{/gm),
  ]);
  return new Set(declarations.map(([, name]) => String(name)));
}

let asOne: string | undefined;

/** The public API as one Federation 2 subgraph. Internal fields are not in it, so no other subgraph can name them. */
export function tollgraphSdl(): string {
  if (asOne !== undefined) return asOne;
  const shared = sharedTypeNames();
  const federated = (definition: DefinitionNode): DefinitionNode => {
    if (definition.kind !== Kind.OBJECT_TYPE_DEFINITION) return definition;
    const entity = PUBLIC_ENTITIES.get(definition.name.value);
    if (entity) return { ...definition, directives: [directiveNode(`@key(fields: "${entity.keyField}")`)] };
    return shared.has(definition.name.value)
      ? { ...definition, directives: [directiveNode('@shareable')] }
      : definition;
  };
  const definitions = parse(composedSdl('api'), { noLocation: true }).definitions.map(federated);
  const link =
    'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])';
  return (asOne = `${link}\n\n${print({ kind: Kind.DOCUMENT, definitions })}\n`);
}

export function directiveNode(text: string): ConstDirectiveNode {
  const [scalar] = parse(`scalar Carrier ${text}`, { noLocation: true }).definitions;
  return (scalar as { directives: readonly ConstDirectiveNode[] }).directives[0] as ConstDirectiveNode;
}
