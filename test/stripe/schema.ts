import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

// Checks values against the type declarations of the `stripe` package, which Stripe generates from its API.

const ts = createRequire(import.meta.url)('typescript');
const { TypeFlags, SymbolFlags } = ts;
const entry = fileURLToPath(import.meta.resolve('stripe')).replace(/\.js$/, '.d.ts');

let loaded;

function load() {
  const options = { strict: true, types: [], lib: ['lib.es2020.d.ts'], module: ts.ModuleKind.NodeNext };
  const program = ts.createProgram([entry], options);
  const checker = program.getTypeChecker();
  const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const member = (parent, name) => {
    const found = checker.getExportsOfModule(parent).find((symbol) => symbol.name === name);
    if (!found) throw new Error(`Stripe has no type ${name}.`);
    return resolve(found);
  };
  const root = member(checker.getSymbolAtLocation(program.getSourceFile(entry)), 'Stripe');
  const types = new Map();
  const typeNamed = (name) => {
    if (!types.has(name))
      types.set(name, checker.getDeclaredTypeOfSymbol(name.split('.').reduce(member, root)));
    return types.get(name);
  };
  return { checker, typeNamed };
}

const stripeTypes = () => (loaded ??= load());

export class SchemaError extends Error {}

const membersOf = (type) => (type.isUnion() ? type.types : [type]);
const has = (type, flags) => membersOf(type).some((member) => member.flags & flags);
const isDecimal = (type) =>
  type.aliasSymbol?.name === 'Decimal' || (type.getProperty('toFixed') && type.getProperty('isZero'));

/** The emptiest value of a type. */
function blank(type, path) {
  const [first] = membersOf(type);
  if (has(type, TypeFlags.Null)) return null;
  if (has(type, TypeFlags.String)) return '';
  const word = membersOf(type).find((member) => member.isStringLiteral());
  if (word) return word.value;
  if (first.flags & TypeFlags.BooleanLike) return false;
  if (first.flags & TypeFlags.Number) return 0;
  if (isDecimal(first)) return '0';
  return fit(first, stripeTypes().checker.isArrayType(first) ? [] : {}, path, false);
}

function fitObject(type, value, path, isForm) {
  const { checker } = stripeTypes();
  const fitted = {};
  for (const [name, field] of Object.entries(value)) {
    if (field === undefined) continue;
    const property = type.getProperty(name);
    const fieldType = property ? checker.getTypeOfSymbol(property) : type.getStringIndexType();
    if (!fieldType) throw new SchemaError(`${path}.${name} is not a field.`);
    const isChange = name === 'previous_attributes';
    // It lists only the keys that changed, with null for a metadata key that was added.
    const checked = fit(
      fieldType,
      isChange ? { ...field, metadata: undefined } : field,
      `${path}.${name}`,
      isForm,
    );
    fitted[name] = isChange ? field : checked;
  }
  for (const property of type.getProperties()) {
    const { name, flags } = property;
    if (name in fitted || flags & SymbolFlags.Optional) continue;
    if (checker.getTypeOfSymbol(property).getCallSignatures().length > 0) continue;
    if (isForm) throw new SchemaError(`${path}.${name} is required.`);
    fitted[name] = blank(checker.getTypeOfSymbol(property), `${path}.${name}`);
  }
  return fitted;
}

/** Undefined if the value is of another kind altogether. A form has only text, and numbers its lists. */
function fitMember(type, value, path, isForm) {
  const { checker } = stripeTypes();
  const { flags } = type;
  const when = (holds, fitted = value) => (holds ? fitted : undefined);
  if (flags & (TypeFlags.Any | TypeFlags.Unknown)) return value;
  if (flags & TypeFlags.Null) return when(value === null);
  if (flags & TypeFlags.String) return when(typeof value === 'string');
  if (type.isStringLiteral()) return when(value === type.value);
  if (flags & TypeFlags.Number)
    return isForm ? when(/^-?\d+(\.\d+)?$/.test(value), Number(value)) : when(typeof value === 'number');
  if (flags & TypeFlags.BooleanLiteral)
    return when(
      String(value) === type.intrinsicName && (isForm || typeof value === 'boolean'),
      String(value) === 'true',
    );
  if (isDecimal(type)) return when(typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value));
  // This also refuses the values that an enum only keeps room for.
  if (!(flags & TypeFlags.Object) || typeof value !== 'object' || value === null) return undefined;
  if (!checker.isArrayType(type))
    return Array.isArray(value) ? undefined : fitObject(type, value, path, isForm);
  const [element] = checker.getTypeArguments(type);
  if (!isForm && !Array.isArray(value)) return undefined;
  return Object.values(value).map((each, index) => fit(element, each, `${path}[${index}]`, isForm));
}

function fit(type, value, path, isForm) {
  let fault;
  for (const member of membersOf(type)) {
    try {
      const fitted = fitMember(member, value, path, isForm);
      if (fitted !== undefined) return fitted;
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      fault ??= error;
    }
  }
  throw fault ?? new SchemaError(`${path} can't be ${JSON.stringify(value)}.`);
}

/** Gives the value with every required field that it left out. Throws on a field or value that the type lacks. */
export const asStripe = (typeName, value) => fit(stripeTypes().typeNamed(typeName), value, typeName, false);

/** Reads a form or a query as Stripe would, and throws on a parameter that is unknown, mistyped or missing. */
export function paramsOf(typeName, entries) {
  const params = {};
  for (const [name, value] of entries) {
    const path = name.replace(/\[]$/, '[0]').match(/[^[\]]+/g);
    path.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), params)[path.at(-1)] = value;
  }
  return fit(stripeTypes().typeNamed(typeName), params, typeName, true);
}

/** Throws unless each step of an `expand` path is a field. */
export function checkExpansion(typeName, expansion) {
  const { checker, typeNamed } = stripeTypes();
  const steps = expansion.split('.');
  if (steps.length > 4) throw new SchemaError(`${expansion} is too deep to expand.`);
  steps.slice(steps[0] === 'data' ? 1 : 0).reduce(
    (types, name) => {
      const found = types.flatMap((type) => type.getProperty(name) ?? []);
      if (found.length === 0) throw new SchemaError(`${expansion} can't be expanded.`);
      return found
        .flatMap((property) => membersOf(checker.getTypeOfSymbol(property)))
        .flatMap((type) => (checker.isArrayType(type) ? membersOf(checker.getTypeArguments(type)[0]) : type));
    },
    [typeNamed(typeName)],
  );
}

/** Like `asStripe`, for the event type that the payload names. A thin event is checked as it is sent. */
export function asStripeEvent(event) {
  const words = event.type.split(/[._]/).map((word) => word[0].toUpperCase() + word.slice(1));
  const name = `${words.join('')}Event`;
  return asStripe(event.object === 'event' ? name : `Events.${name}Notification`, event);
}
