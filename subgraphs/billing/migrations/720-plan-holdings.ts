import { flag, json, key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

const PAGE_SIZE = 500;

interface Stored {
  id: string;
  customerKey: string;
  provider: string;
  terms: string;
  standing: string;
  ownerId: string | null;
}

export const createPlanHoldings = defineMigration(720, 'plan-holdings', async (schema) => {
  await schema.createTable(
    'plan_holdings',
    { id: key(), customerKey: key(), periods: json(), grantsAccess: flag() },
    { primary: ['id'], indexes: [['customerKey']] },
  );
  await schema.query('DELETE FROM plan_holdings');
  // There has been no default plan, so only the present matters. A subscription's own timer will date its end.
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: Stored[] = await schema.query<Stored>(
      `SELECT s.id, s."customerKey", s.provider, s.terms, s.standing, o.id AS "ownerId"
       FROM subscriptions s LEFT JOIN entitlement_owners o ON o.id = s.id
       WHERE s.id > ? ORDER BY s.id LIMIT ${PAGE_SIZE}`,
      [after],
    );
    const held = page.filter(holdsPlan);
    if (held.length > 0)
      await schema.query(
        `INSERT INTO plan_holdings (id, "customerKey", periods, "grantsAccess")
         VALUES ${held.map(() => `(?, ?, '[{"from":0,"to":null}]', 1)`).join()}`,
        held.flatMap(({ id, customerKey }) => [id, customerKey]),
      );
    after = page[PAGE_SIZE - 1]?.id;
  }
});

/** It grants access, and is not a provider's free plan that gives nothing here. */
function holdsPlan({ provider, ownerId, ...stored }: Stored): boolean {
  const standing = JSON.parse(stored.standing) as {
    grantsAccess: boolean;
    items: { grantsAccess: boolean }[];
  };
  const { items } = JSON.parse(stored.terms) as {
    items: { price: { amount: string } | null; isMetered?: boolean }[];
  };
  const live = items.filter((_, index) => standing.items[index]?.grantsAccess);
  const isFree =
    live.length > 0 && live.every(({ price, isMetered }) => !isMetered && Number(price?.amount) === 0);
  return standing.grantsAccess && (provider === 'NATIVE' || ownerId !== null || !isFree);
}
