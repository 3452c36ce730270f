import { getNamedType, isAbstractType, isEnumType, isLeafType, isRequiredArgument } from 'graphql';

/** Fields whose value differs between two calls, or that the test's own calls change. */
const UNSTABLE = /^(pdf.*|latestCursor|lastUsedAt|auditLog.*|auditEntr.*)$/;

const quoted = (...values) => values.map((value) => JSON.stringify(value));
const CUSTOMERS = quoted('org_acme', 'org_acme', 'org_other', 'user_admin_acme', 'nobody');
export const KNOWN_VALUES = {
  'user.id': quoted('user_admin_acme', 'user_member_acme', 'user_admin_other', 'nobody'),
  'organization.id': CUSTOMERS,
  'session.id': quoted('sess_user_admin_acme'),
  'customer.key': CUSTOMERS,
  'plan.key': quoted('pro', 'secret', 'nothing'),
  'feature.key': quoted('calls', 'sso'),
  'billingSubscription.id': quoted('clerk:csub_acme', 'clerk:csub_other'),
  'invoice.id': quoted('clerk:stmt_pa_acme', 'clerk:stmt_pa_other'),
  'payment.id': quoted('clerk:pa_acme'),
  customerKey: CUSTOMERS,
  featureKey: quoted('calls', 'sso', 'nothing'),
  slug: quoted('calls'),
};

/** When a null travels up, executors differ in how many of the errors below it they still report. */
export function outcomeOf({ data, errors = [] }) {
  const valueAt = (path) => path.reduce((value, step) => value?.[step], data);
  const visible = errors.filter(({ path }) => path && valueAt(path) === null);
  return {
    data,
    failed: errors.length > 0,
    errors: visible.map(({ path, extensions }) => `${path.join('.')} ${extensions.code}`).sort(),
  };
}

/**
 * Writes a random valid query with aliases, fragments, repeated fields and directives.
 * `knownValues` has, for each required argument by `field.argument` or `argument`, the literals to choose from.
 */
export function generateQuery(schema, random, knownValues, root = schema.getQueryType()) {
  const fragments = [];
  let aliases = 0;
  const chance = (percent) => random.below(100) < percent;
  const valuesFor = (field, argument) =>
    knownValues[`${field.name}.${argument.name}`] ?? knownValues[argument.name];
  const isCallable = (field) =>
    !UNSTABLE.test(field.name) &&
    field.args.filter(isRequiredArgument).every((argument) => valuesFor(field, argument));

  function argumentsOf(field) {
    const given = field.args.flatMap((argument) => {
      const type = getNamedType(argument.type);
      if (isRequiredArgument(argument)) return `${argument.name}: ${random.pick(valuesFor(field, argument))}`;
      if (argument.name === 'first') return `first: ${1 + random.below(3)}`;
      // A bad cursor makes the field fail, which shows how errors and nulls travel.
      if (argument.name === 'after' && chance(6)) return 'after: "bad"';
      return isEnumType(type) && argument.type === type && chance(8)
        ? `${argument.name}: ${random.pick(type.getValues()).name}`
        : [];
    });
    return given.length > 0 ? `(${given.join(', ')})` : '';
  }

  function fieldOf(type, depth) {
    const callable = Object.values(type.getFields()).filter(isCallable);
    const [leaves, branches] = [true, false].map((isLeaf) =>
      callable.filter((field) => isLeafType(getNamedType(field.type)) === isLeaf),
    );
    const field = random.pick(depth > 0 && branches.length > 0 && chance(65) ? branches : leaves);
    if (!field) return '__typename';
    const inner = getNamedType(field.type);
    // Fields with arguments always get an alias, so that two of them never conflict.
    const alias = field.args.length > 0 || chance(20) ? `a${aliases++}: ` : '';
    const directive = chance(8)
      ? random.pick([' @skip(if: true)', ' @skip(if: false)', ' @include(if: $yes)'])
      : '';
    return `${alias}${field.name}${argumentsOf(field)}${directive} ${isLeafType(inner) ? '' : selectionOf(inner, depth - 1)}`;
  }

  function selectionOf(type, depth) {
    if (isAbstractType(type))
      return `{ __typename ${schema
        .getPossibleTypes(type)
        .map((member) => `... on ${member.name} ${selectionOf(member, depth)}`)
        .join(' ')} }`;
    const parts = Array.from({ length: 1 + random.below(3) }, () => {
      if (chance(8)) return '__typename';
      if (chance(8)) return `... on ${type.name} { ${fieldOf(type, depth)} }`;
      if (!chance(8)) return fieldOf(type, depth);
      const body = fieldOf(type, depth);
      fragments.push(`fragment F${fragments.length} on ${type.name} { ${body} }`);
      return `...F${fragments.length - 1}`;
    });
    return `{ ${parts.join(' ')} }`;
  }

  const selection = selectionOf(root, 5);
  const body = [selection, ...fragments].join('\n');
  return `query ${body.includes('$yes') ? '($yes: Boolean = true)' : ''} ${body}`;
}
