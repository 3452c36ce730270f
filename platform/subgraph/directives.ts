import { type ASTNode, type DocumentNode, specifiedDirectives, visit } from 'graphql';

/** All that the in-process router implements of Federation's directives. Teach it another before adding one. */
const FEDERATION_DIRECTIVES = ['key', 'shareable', 'inaccessible'];

const ALLOWED = new Set([...FEDERATION_DIRECTIVES, ...specifiedDirectives.map(({ name }) => name), 'link']);

const imports = FEDERATION_DIRECTIVES.map((name) => `"@${name}"`).join(', ');

export const FEDERATION_LINK = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [${imports}])`;

export function unsupportedFeature(subgraph: string, coordinate: string, feature: string): Error {
  return new Error(
    `${coordinate} in the ${subgraph} subgraph uses ${feature}, which the in-process router does not implement.`,
  );
}

/** Another directive would work behind a standard router, and silently do nothing in one process. */
export function refuseOtherDirectives(subgraph: string, typeDefs: DocumentNode): void {
  visit(typeDefs, {
    Directive({ name }, _key, _parent, _path, ancestors) {
      if (ALLOWED.has(name.value)) return;
      throw unsupportedFeature(subgraph, ancestors.flatMap(nameOf).join('.'), `@${name.value}`);
    },
  });
}

function nameOf(node: ASTNode | readonly ASTNode[]): string[] {
  return 'name' in node && node.name ? [node.name.value] : [];
}
