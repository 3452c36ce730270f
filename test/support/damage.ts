import fc from 'fast-check';

const REPLACEMENTS = [
  undefined,
  null,
  '',
  'text',
  '1e999',
  'x'.repeat(300),
  -1,
  0,
  0.5,
  1e18,
  true,
  [],
  [null],
  {},
];

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, child]) => [
    [...path, name],
    ...pathsIn(child, [...path, name]),
  ]);
}

/** Copies of these payloads, each with one or two fields dropped or given another type. The same on every run. */
export function damaged(payloads, count) {
  const damage = fc.constantFrom(...payloads.map((payload) => JSON.stringify(payload))).chain((text) => {
    const change = fc.tuple(fc.constantFrom(...pathsIn(JSON.parse(text))), fc.constantFrom(...REPLACEMENTS));
    return fc.array(change, { minLength: 1, maxLength: 2 }).map((changes) => {
      const payload = JSON.parse(text);
      for (const [path, replacement] of changes) {
        const parent = path.slice(0, -1).reduce((object, name) => object?.[name], payload);
        if (typeof parent === 'object' && parent !== null) parent[path.at(-1)] = structuredClone(replacement);
      }
      return JSON.parse(JSON.stringify(payload));
    });
  });
  return fc.sample(damage, { seed: 20260301, numRuns: count, unbiased: true });
}
