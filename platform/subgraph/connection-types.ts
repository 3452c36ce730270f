import { ArgsType, type ClassType, Field, Int, ObjectType } from 'type-graphql';
import { doc, maybe, SharedType } from './decorators.js';

export const DEFAULT_PAGE_SIZE = 25;

/** The arguments of every connection. Extend it to add filters. */
@ArgsType()
export class PageArgs {
  @Field(() => Int, maybe(`How many nodes to take from the start. ${DEFAULT_PAGE_SIZE} by default.`))
  first?: number | null;

  @Field(() => String, maybe('Only nodes after this cursor.'))
  after?: string | null;

  @Field(() => Int, maybe('How many nodes to take from the end, instead of `first`.'))
  last?: number | null;

  @Field(() => String, maybe('Only nodes before this cursor.'))
  before?: string | null;
}

@SharedType('PageInfo', 'Where a page stands in its list.')
export class PageInfo {
  @Field(() => Boolean, doc('Whether the list goes on after this page.'))
  hasNextPage!: boolean;

  @Field(() => Boolean, doc('Whether the list has nodes before this page.'))
  hasPreviousPage!: boolean;

  @Field(() => String, maybe("The first node's cursor, for `before`."))
  startCursor!: string | null;

  @Field(() => String, maybe("The last node's cursor, for `after`."))
  endCursor!: string | null;
}

export interface Connection<Node> {
  readonly nodes: Node[];
  readonly edges: { cursor: string; node: Node }[];
  readonly pageInfo: PageInfo;
  readonly totalCount: Promise<number> | number;
}

/** Declares the types `<name>Connection` and `<name>Edge`. */
export function connectionOf<Node extends object>(
  name: string,
  node: () => ClassType<Node>,
): ClassType<Connection<Node>> {
  @ObjectType(`${name}Edge`, doc(`One \`${name}\` with its place in a list.`))
  class EdgeType {
    @Field(() => String, doc('An opaque position, for `after` and `before`.'))
    cursor!: string;

    @Field(node, doc('The object at this position.'))
    node!: Node;
  }

  @ObjectType(`${name}Connection`, doc(`One page of a list of \`${name}\`.`))
  class ConnectionType implements Connection<Node> {
    @Field(() => [node()], doc('The objects on this page.'))
    nodes!: Node[];

    @Field(() => [EdgeType], doc('The objects on this page, each with its cursor.'))
    edges!: EdgeType[];

    @Field(() => PageInfo, doc('Where this page stands.'))
    pageInfo!: PageInfo;

    @Field(() => Int, doc('How many objects the whole list holds.'))
    totalCount!: number;
  }

  return ConnectionType;
}
