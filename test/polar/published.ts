import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import { polarQuery, polarType } from './declarations.js';

const require = createRequire(import.meta.url);

const pascalCase = (words) => words.replace(/(?:^|[._-])(.)/g, (_, letter) => letter.toUpperCase());
const camelCase = (words) => words.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const asSent = (value) => JSON.parse(JSON.stringify(value));

/** Of a union, it tells why the nearest branch does not fit. */
function faultsOf(issues, within = []) {
  return issues.flatMap(({ path, message, errors }) => {
    const branches = errors?.map((branch) => faultsOf(branch, [...within, ...path])) ?? [];
    return (
      branches.sort((left, right) => left.length - right.length)[0] ??
      `${[...within, ...path].join('.')}: ${message}`
    );
  });
}

function parsed(validator, value, title) {
  const result = validator.safeParse(value);
  if (!result.success)
    throw new Error(`${title} is not as published:\n${faultsOf(result.error.issues).join('\n')}`);
  return result.data;
}

/** Spaire's validators rename fields, and drop those that Spaire does not have. This drops them from `value`. */
function cutTo(kept, value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item, index) => cutTo(kept[index], item));
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, field]) => {
      const known = [name, camelCase(name)].find((spelling) => spelling in kept);
      return known ? [[name, cutTo(kept[known], field)]] : [];
    }),
  );
}

const spaireValidator = (folder, name, direction) =>
  require(`@spaire/sdk/models/${folder}/${name.toLowerCase()}.js`)[direction];

/** An object as that provider would send it, by the name of its type in the SDK. Throws if the SDK refuses it. */
export function published(provider, type, value) {
  if (provider === 'polar') return parsed(polarType(type), asSent(value), `Polar's ${type}`) && value;
  const validator = spaireValidator('components', type, `${type}$inboundSchema`);
  return cutTo(parsed(validator, asSent(value), `Spaire's ${type}`), asSent(value));
}

/** Gives a request's body. Throws unless that provider's SDK could have sent just this. */
export function publishedRequest(provider, type, body) {
  if (provider === 'polar') return published(provider, type, body);
  const given = Object.fromEntries(Object.entries(body).map(([name, value]) => [camelCase(name), value]));
  const sent = parsed(
    spaireValidator('components', type, `${type}$outboundSchema`),
    given,
    `Spaire's ${type}`,
  );
  const dropped = Object.keys(body).filter((name) => !isDeepStrictEqual(sent[name], body[name]));
  if (dropped.length > 0) throw new Error(`Spaire's ${type} has no ${dropped.join(', ')}.`);
  return body;
}

export const publishedEvent = (provider, event) =>
  published(provider, `Webhook${pascalCase(event.type)}Payload`, event);

/** Whether that provider's SDK could have sent this query for a list, such as `benefit-grants`. */
export function isPublishedQuery(provider, list, query) {
  const typed = Object.entries(query).map(([name, text]) => [name, /^\d+$/.test(text) ? Number(text) : text]);
  if (provider === 'polar')
    return polarQuery(list.replace('-', '_'), `list${pascalCase(list)}`).safeParse(Object.fromEntries(typed))
      .success;
  const call = `${pascalCase(list)}List`;
  const { data } = spaireValidator('operations', call, `${call}Request$outboundSchema`).safeParse(
    Object.fromEntries(typed.map(([name, value]) => [camelCase(name), value])),
  );
  return typed.every(([name, value]) => data?.[name] === value);
}
