import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySeeFinances } from '../access.js';
import { NEWEST_FIRST } from '../records.js';
import { type PaymentRow, payments } from './tables.js';
import type { Payment, PaymentsArgs } from './types.js';

const loadRow = rowLoader(payments, 'id');

export async function loadPayment(context: Context, id: string | undefined): Promise<Payment | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  return row && maySeeFinances(context.caller, row.customerKey) ? viewOf(row) : null;
}

/** With no `owner`, for backends only. */
export function listPayments(
  context: Context,
  args: PaymentsArgs,
  owner?: { customerKey: string; invoiceId?: string },
): Promise<Connection<Payment>> | null {
  if (owner && !maySeeFinances(context.caller, owner.customerKey)) return null;
  return loadPage(context, args, {
    table: payments,
    where: { ...owner, provider: args.provider ?? undefined, status: args.status ?? undefined },
    orderBy: NEWEST_FIRST,
    toNode: viewOf,
  });
}

function viewOf(row: PaymentRow): Payment {
  return { ...row.details, id: row.id, provider: row.provider, status: row.status, row };
}
