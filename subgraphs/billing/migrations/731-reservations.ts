import { decimal, flag, instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createReservations = defineMigration(731, 'reservations', (schema) =>
  schema.createTable(
    'entitlement_reservations',
    {
      id: word(),
      customerKey: key(),
      featureKey: key(),
      amount: decimal(),
      allowed: flag(),
      payerKey: key(),
      held: decimal(),
      creditCost: nullable(json()),
      createdAt: instant(),
      expiresAt: instant(),
      heldUntil: nullable(instant()),
      settledAmount: nullable(decimal()),
    },
    {
      primary: ['id'],
      indexes: [
        ['customerKey', 'payerKey', 'heldUntil'],
        ['heldUntil', 'createdAt'],
      ],
    },
  ),
);
