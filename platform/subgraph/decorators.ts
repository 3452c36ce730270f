import 'reflect-metadata';
import { Directive, Extensions, ObjectType, registerEnumType } from 'type-graphql';
import { type AccessRule, system } from '../access/rules.js';
import { entityKeys } from './entities.js';

/** Options of a field or argument that is never null. */
export function doc(description: string): { description: string } {
  return { description };
}

/** Options of a field or argument that may be null. */
export function maybe(description: string): { description: string; nullable: true } {
  return { description, nullable: true };
}

/** Says who may use a root field. A subgraph with a root field that lacks one does not start. */
export function Allow(rule: AccessRule): MethodDecorator {
  return Extensions({ access: rule });
}

/** For a mutation that calls `reviewCustomerKeys` itself, to report a bad key together with its other problems. */
export function ReviewsOwnKeys(): MethodDecorator {
  return Extensions({ reviewsOwnKeys: true });
}

/** A root field for calls between Tollgraph's own parts. It is not in the public API. */
export function Internal(): MethodDecorator {
  return (...target) => {
    Allow(system)(...target);
    Directive('@inaccessible')(...target);
  };
}

/** A type that only `Internal` fields return. */
export function InternalType(name: string, description: string): ClassDecorator {
  return directed(ObjectType(name, { description }), '@inaccessible');
}

/** A type that other subgraphs can refer to or extend. Its subgraph needs a `Reference` for it. */
export function Entity(name: string, keyField: string, description?: string): ClassDecorator {
  const declare = directed(ObjectType(name, { description }), `@key(fields: "${keyField}")`);
  return (target) => {
    entityKeys.set(target, { typeName: name, keyField });
    declare(target);
  };
}

/** Another subgraph's entity, which this one only points at. Declare its key and nothing else. */
export function EntityStub(name: string, keyField: string): ClassDecorator {
  return directed(ObjectType(name), `@key(fields: "${keyField}", resolvable: false)`);
}

/** A value type that several subgraphs return. It must have plain fields and no resolvers. */
export function SharedType(name: string, description: string): ClassDecorator {
  return directed(ObjectType(name, { description }), '@shareable');
}

function directed(declare: ClassDecorator, directive: string): ClassDecorator {
  return (target) => {
    declare(target);
    Directive(directive)(target);
  };
}

/** Declares an enum from the descriptions of its values. In code, each value is its own name. */
export function defineEnum<Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): { [Name in Value]: Name } {
  const entries = Object.entries<string>(values);
  const enumeration = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(
    entries.map(([value, meaning]) => [value, { description: meaning }]),
  );
  registerEnumType(enumeration, { name, description, valuesConfig });
  return enumeration as { [Name in Value]: Name };
}
