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
    if (listedTypes.has(inner)) return `${field.name} { ${'id' in inner.getFields() ? 'id' : 'key'} }`;
    return `${field.name}${field.args.some(({ name }) => name === 'first') ? '(first: 10)' : ''} ${selectionOf(inner, listedTypes, depth - 1)}`;
  });
  return `{ __typename ${parts.join(' ')} }`;
}

/** All that a backend can read of these lists, by walking the schema, so that new fields are compared too. */
export async function wholeGraph(server, lists = MIRRORED_LISTS) {
  const roots = apiSchema().getQueryType().getFields();
  const nodeTypeOf = (list) => getNamedType(getNamedType(roots[list].type).getFields().nodes.type);
  const listedTypes = new Set(lists.map(nodeTypeOf));
  const graph = {};
  for (const list of lists) {
    Object.assign(
      graph,
      await server.query(
        `{ ${list}(first: 100) { totalCount nodes ${selectionOf(nodeTypeOf(list), listedTypes, 3)} } }`,
      ),
    );
  }
  return graph;
}

/** Every row of every table as one text, to show that something is stored nowhere. */
export async function everythingStored(server) {
  const { writeSource } = server.runtime.database;
  const tables = [];
  for (const { tableName } of writeSource.entityMetadatas) {
    tables.push(
      await server.runtime.database.read.query({ text: `SELECT * FROM \`${tableName}\``, values: [] }),
    );
  }
  return JSON.stringify(tables);
}
