import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect } from 'vitest';
import { parse } from 'yaml';

// Checks against Clerk's two OpenAPI files. They are not part of the project, so without their folder nothing is checked.

const folder = process.env.CONFORMANCE_SPECS;

export const hasClerkSpecs = Boolean(folder);

const documents = new Map();

function documentOf(file) {
  if (!documents.has(file))
    documents.set(file, parse(readFileSync(join(folder, file), 'utf8'), { maxAliasCount: -1 }));
  return documents.get(file);
}

function resolved(document, node) {
  if (!node.$ref) return node;
  const target = node.$ref
    .split('/')
    .slice(1)
    .reduce((parent, name) => parent[name], document);
  return resolved(document, target);
}

/** OpenAPI's dialect as JSON Schema. An `allOf` is merged, because Clerk adds fields to closed objects with it. */
function plain(document, node) {
  const { allOf = [], ...own } = resolved(document, node);
  const parts = [...allOf.map((part) => plain(document, part)), own];
  const { nullable, discriminator, ...schema } = Object.assign({}, ...parts);
  const within = (child) => plain(document, child);
  if (own.items) schema.items = within(own.items);
  for (const choice of ['oneOf', 'anyOf']) if (own[choice]) schema[choice] = own[choice].map(within);
  const properties = Object.entries(own.properties ?? {}).map(([name, child]) => [name, within(child)]);
  schema.properties = Object.assign(
    {},
    ...parts.slice(0, -1).map((part) => part.properties),
    Object.fromEntries(properties),
  );
  schema.required = [...new Set(parts.flatMap((part) => part.required ?? []))];
  return nullable ? { if: { type: 'null' }, else: schema } : schema;
}

const validators = new Map();
const options = { strict: false, allErrors: true, validateFormats: false, code: { optimize: false } };
const bodies = new Ajv(options);
const queries = new Ajv({ ...options, coerceTypes: 'array' });

function faultsIn(value, name, compile) {
  if (!validators.has(name)) validators.set(name, compile());
  const validate = validators.get(name);
  if (validate(JSON.parse(JSON.stringify(value)))) return [];
  return validate.errors
    .filter(({ keyword }) => keyword !== 'if')
    .map(({ instancePath, message, params }) =>
      `${name}: ${instancePath} ${message} ${params.additionalProperty ?? ''}`.trim(),
    );
}

/** Where the file contradicts itself: its own example of each of these events has the fault. */
const ERRATA = [
  /^session\.pending: \/data\/status /,
  /^organizationInvitation\.accepted: \/data must have required property 'data'/,
];

const exempt = new WeakSet();

/** Marks a payload, or a listed user, that a test sends because Clerk's specification does not allow it. */
export function offSpec(payload) {
  exempt.add(payload);
  return payload;
}

/** An event type that the specification lacks has no faults. */
export function eventFaults(payload) {
  const document = documentOf('clerk-webhooks.yml');
  const schema = document['x-webhooks'][payload.type]?.post.requestBody.content['application/json'].schema;
  if (!schema) return [];
  return faultsIn(payload, payload.type, () => bodies.compile(plain(document, schema))).filter(
    (fault) => !ERRATA.some((known) => known.test(fault)),
  );
}

export function checkClerkEvent(payload) {
  if (hasClerkSpecs && typeof payload === 'object' && !exempt.has(payload))
    expect(eventFaults(payload), "Against Clerk's specification").toEqual([]);
}

function operationFor({ method, path }) {
  const document = documentOf('clerk-backend-api.yml');
  const matches = (template) => new RegExp(`^${template.replace(/\{\w+\}/g, '[^/]+')}$`).test(path);
  const template = path in document.paths ? path : Object.keys(document.paths).find(matches);
  return {
    document,
    name: `${method} ${template}`,
    operation: document.paths[template]?.[method.toLowerCase()],
  };
}

export function requestFaults(request) {
  if (!hasClerkSpecs) return [];
  const { document, name, operation } = operationFor(request);
  if (!operation) return [`There is no ${request.method} ${request.path}.`];
  if (request.headers['clerk-api-version'] !== document.info.version) return ['The API version is another.'];
  return faultsIn(request.query, `${name} query`, () => {
    const parameters = (operation.parameters ?? [])
      .map((parameter) => resolved(document, parameter))
      .filter((parameter) => parameter.in === 'query');
    return queries.compile({
      properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, plain(document, schema)])),
      required: parameters.filter(({ required }) => required).map(({ name }) => name),
      additionalProperties: false,
    });
  });
}

export function replyFaults(request, { status = 200, body }) {
  if (!hasClerkSpecs) return [];
  const { document, name, operation } = operationFor(request);
  const response = status === 200 ? resolved(document, operation.responses[200]) : null;
  const schema = response?.content['application/json'].schema ?? document.components.schemas.ClerkErrors;
  const meant = Array.isArray(body) ? body.filter((object) => !exempt.has(object)) : body;
  return faultsIn(meant, `${name} ${status}`, () => bodies.compile(plain(document, schema)));
}
