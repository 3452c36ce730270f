import { CriticalityLevel, diff } from '@graphql-inspector/core';
import { readFileSync } from 'node:fs';
import { buildSchema } from 'graphql';
import { expect, test } from 'vitest';
import { hasCases, readCaseText } from './cases.js';

test.skipIf(!hasCases)(
  'the API holds every name and type of the contract beside the cases, and asks for nothing more',
  async () => {
    const contract = buildSchema(readCaseText('../contract.graphql'));
    const api = buildSchema(readFileSync('schema/api.graphql', 'utf8'));

    const changes = await diff(contract, api);

    const departures = changes.filter(
      ({ type, criticality }) =>
        criticality.level === CriticalityLevel.Breaking || type.endsWith('TYPE_CHANGED'),
    );
    expect(departures.map(({ message }) => message)).toEqual([]);
  },
);
