import type { ClassType } from 'type-graphql';
import type { Context } from './context.js';

/** The GraphQL name and key field of each class that `@Entity` has declared. */
export const entityKeys = new Map<unknown, Pick<Reference, 'typeName' | 'keyField'>>();

/** How a subgraph finds an entity that another one has pointed at. */
export interface Reference {
  entity: ClassType;
  typeName: string;
  keyField: string;
  /** Must give null for an object that the caller may not see, exactly as for one that does not exist. */
  load(context: Context, key: string): Promise<object | null> | object | null;
}

export function reference<Entity extends object>(
  entity: ClassType<Entity>,
  load: (context: Context, key: string) => Promise<Entity | null> | Entity | null,
): Reference {
  const key = entityKeys.get(entity);
  if (!key) throw new Error(`${entity.name} is not declared with @Entity.`);
  return { entity, ...key, load };
}
