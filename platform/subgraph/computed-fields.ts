import { getMetadataStorage } from 'type-graphql';
import type { ResolverClass } from './module.js';

/**
 * The coordinates, such as `User.customer`, of the fields that do more than read the property of their name.
 * A built schema can't tell, since type-graphql gives every field a resolver.
 */
export function computedFields(resolverClasses: readonly ResolverClass[]): Set<string> {
  const metadata = getMetadataStorage();
  const ownResolvers = metadata.resolverClasses.filter(({ target }) =>
    resolverClasses.some((own) => own === target),
  );
  const computed = [
    ...metadata.fields.filter(({ name, schemaName }) => name !== schemaName),
    ...metadata.fieldResolvers.flatMap(({ kind, target, schemaName }) => {
      const type: unknown =
        kind === 'internal'
          ? target
          : ownResolvers.find((resolver) => resolver.target === target)?.getObjectType();
      return typeof type === 'function' ? [{ target: type, schemaName }] : [];
    }),
  ];
  return new Set(
    metadata.objectTypes.flatMap((type) =>
      computed
        .filter(({ target }) => target === type.target || type.target.prototype instanceof target)
        .map(({ schemaName }) => `${type.name}.${schemaName}`),
    ),
  );
}
