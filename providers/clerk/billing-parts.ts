import { z } from 'zod';
import { mirroredId } from '../../platform/ids.js';
import { fromMinorUnits } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';
import type { Period } from '../../platform/time/instant.js';
import type { FactOf } from '../facts/index.js';
import { currency, exactNumber, optionalId, text, withoutBlanks } from '../reading.js';
import { time } from './reading.js';

// Payers and plans have no events of their own. They arrive inside subscriptions, items and payments.

export function clerkId(externalId: string): string {
  return mirroredId('CLERK', externalId);
}

export const amountSchema = z
  .object({ amount: exactNumber, currency })
  .transform((value) => fromMinorUnits(value.amount, value.currency));

export const periodFields = { period_start: time, period_end: time };

export function periodOf({
  period_start,
  period_end,
}: z.infer<z.ZodObject<typeof periodFields>>): Period | null {
  return period_start == null ? null : { from: period_start, to: period_end ?? null };
}

const CADENCES = new Map([
  ['month', 'P1M'],
  ['annual', 'P1Y'],
  ['year', 'P1Y'],
]);

export function cadenceOf(unit: string | null | undefined): Duration | undefined {
  return CADENCES.get(unit ?? '');
}

export const payerSchema = z.object({
  id: optionalId,
  user_id: optionalId,
  organization_id: optionalId,
  organization_name: text,
  first_name: text,
  last_name: text,
  email: text,
});

export type Payer = z.infer<typeof payerSchema>;

/** A payer with no id of its own is still known by whom it stands for. */
export function accountIdOf(payer: Payer | null | undefined, payerId?: string | null): string | undefined {
  const externalId = payer?.id ?? payerId ?? payer?.organization_id ?? payer?.user_id;
  return externalId ? clerkId(externalId) : undefined;
}

/** Dated by the envelope alone: a payer's own time does not move when its user is renamed. */
export function accountFacts(
  payer: Payer | null | undefined,
  source: string,
  payerId?: string | null,
): FactOf<'account'>[] {
  const accountId = accountIdOf(payer, payerId);
  if (!payer || !accountId) return [];
  const name = payer.organization_id
    ? payer.organization_name
    : [payer.first_name, payer.last_name].filter(Boolean).join(' ');
  const data = withoutBlanks({
    customerKey: payer.organization_id ?? payer.user_id,
    name,
    email: payer.email,
  });
  return [{ kind: 'account', id: accountId, source, objectTime: 0, data }];
}
