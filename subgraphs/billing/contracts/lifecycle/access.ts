import { type Caller, hasScope, mayActOn } from '../../../../platform/access/caller.js';
import { rejection, RequestError } from '../../../../platform/errors.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Contract } from '../engine/contract.js';

/** Anyone else who gets as far is a customer, serving itself. */
export function isMerchant(caller: Caller): boolean {
  return hasScope(caller, 'billing:write');
}

export function requireManager(caller: Caller, customerKey: string): void {
  if (mayActOn(caller, customerKey, 'admin', 'billing:write')) return;
  throw new RequestError(
    'FORBIDDEN',
    'Only the customer, or an admin of its organization, manages its subscriptions.',
  );
}

export function isSelfService({ plan }: Contract, catalog: Catalog, now: Instant): boolean {
  return plan !== null && (plan.selfService || catalog.plans.current(plan.key, now)?.selfService === true);
}

export function requireSelfService(caller: Caller, isOpenToCustomers: boolean, field: string[]): void {
  if (isOpenToCustomers || isMerchant(caller)) return;
  throw rejection('FORBIDDEN', field, 'This plan is not self-service. Only the merchant can do this.');
}

/** Customers may give only the fields that can't change a plan's terms. */
export function requireOwnFields(caller: Caller, input: object): void {
  if (isMerchant(caller)) return;
  const open = [
    'id',
    'customerKey',
    'planKey',
    'planVersion',
    'offerId',
    'timing',
    'keepAddons',
    'quantity',
    'couponCode',
    'idempotencyKey',
  ];
  const [name] = Object.entries(input).find(([field, value]) => value != null && !open.includes(field)) ?? [];
  if (name) throw rejection('FORBIDDEN', ['input', name], `Only the merchant can set \`${name}\`.`);
}
