import { getNamedType, isLeafType, isObjectType, isRequiredArgument } from 'graphql';
import { apiSchema } from '../../cli/app.js';

/** The lists that hold all mirrored state. */
export const MIRRORED_LISTS = [
  'users',
  'sessions',
  'organizations',
  'memberships',
  'invitations',
  'domains',
  'roles',
  'permissions',
  'waitlistEntries',
  'messages',
  'plans',
  'customers',
  'billingSubscriptions',
  'invoices',
  'payments',
  'refunds',
  'creditNotes',
  'checkouts',
  'purchases',
  'unmatchedSubscriptions',
  'benefitGrants',
  'seats',
  'providerAccounts',
  'aggregationFailures',
];

/** Every field that needs no argument. An object with a list of its own is named by its id or key. */
function selectionOf(type, listedTypes, depth) {
  const fields = Object.values(type.getFields()).filter(
    ({ name, args }) => !args.some(isRequiredArgument) && !/^(edges|pageInfo|pdf.*)$/.test(name),
  );
  const parts = fields.map((field) => {
    const inner = getNamedType(field.type);
    if (isLeafType(inner)) return field.name;
    if (!isObjectType(inner) || depth === 0) return '';
    if (listedTypes.has(inner))
      return `${field.name} { ${['id', 'key', 'slug'].find((name) => name in inner.getFields())} }`;
    return `${field.name}${field.args.some(({ name }) => name === 'first') ? '(first: 10)' : ''} ${selectionOf(inner, listedTypes, depth - 1)}`;
  });
  return `{ __typename ${parts.join(' ')} }`;
}

/** Queries for all that a backend can read of these lists. They walk the schema, so new fields are compared too. */
export function wholeGraphQueries(lists = MIRRORED_LISTS) {
  const roots = apiSchema().getQueryType().getFields();
  const nodeTypeOf = (list) => getNamedType(getNamedType(roots[list].type).getFields().nodes.type);
  const listedTypes = new Set(lists.map(nodeTypeOf));
  return lists.map(
    (list) => `{ ${list}(first: 100) { totalCount nodes ${selectionOf(nodeTypeOf(list), listedTypes, 3)} } }`,
  );
}

export async function wholeGraph(server, lists) {
  const graph = {};
  for (const query of wholeGraphQueries(lists)) Object.assign(graph, await server.query(query));
  return graph;
}

/** Every row of every table as one text, to show that something is stored nowhere. */
export async function everythingStored(server) {
  const { writeSource, read } = server.runtime.database;
  const tables = [];
  for (const { name } of writeSource.entityMetadatas)
    tables.push(
      await read.query({ text: writeSource.createQueryBuilder(name, name).select('*').getQuery() }),
    );
  return JSON.stringify(tables);
}
