import type { NativeInvoice, ValidationIssue } from '../invoice.js';
import type { SyncResult } from './app.js';

/** Takes in what an app has learned. Tax is taken only while the invoice has no number. */
export function withSyncResult(invoice: NativeInvoice, result: SyncResult): NativeInvoice {
  const { externalIds, paymentUrl, sentToCustomerAt, number } = invoice;
  return {
    ...invoice,
    externalIds: {
      invoicing: result.externalId ?? externalIds.invoicing,
      payment: result.paymentExternalId ?? externalIds.payment,
    },
    paymentUrl: result.paymentUrl ?? paymentUrl,
    sentToCustomerAt: result.sentToCustomerAt ?? sentToCustomerAt,
    issues: (result.warnings ?? []).reduce(withIssue, invoice.issues),
    lines: invoice.lines.map((line) => {
      const { externalId = line.externalId, taxed = line.taxed } = result.lines?.get(line.id) ?? {};
      return { ...line, externalId, taxed: number === null ? taxed : line.taxed };
    }),
  };
}

/** It replaces an earlier issue with the same code. */
export function withIssue(issues: readonly ValidationIssue[], issue: ValidationIssue): ValidationIssue[] {
  return [issue, ...issues.filter(({ code }) => code !== issue.code)];
}
