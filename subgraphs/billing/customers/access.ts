import { type Caller, mayActOn } from '../../../platform/access/caller.js';

/** Any member sees a customer's subscriptions and entitlements. */
export function maySeeCustomer(caller: Caller, customerKey: string): boolean {
  return mayActOn(caller, customerKey, 'member', 'billing:read');
}

/** Invoices, payments and billing details need an organization's admin role. */
export function maySeeFinances(caller: Caller, customerKey: string): boolean {
  return mayActOn(caller, customerKey, 'admin', 'billing:read');
}
