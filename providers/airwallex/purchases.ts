import type { AnyFact } from '../facts/index.js';
import type { PurchaseData } from '../facts/purchases.js';

/**
 * A sale with no subscription is known by its invoice. That says whether it is paid, and its lines or its
 * checkout say what it bought. None of them erases what another said.
 */
export function purchaseFact(
  invoiceId: string,
  version: Pick<AnyFact, 'source' | 'objectTime' | 'rank'>,
  data: Partial<PurchaseData>,
): AnyFact {
  const { accountId, customerKey, ...rest } = data;
  const owner = { ...(accountId && { accountId }), ...(customerKey && { customerKey }) };
  return { kind: 'purchase', id: invoiceId, ...version, data: { ...rest, ...owner, invoiceId } };
}
