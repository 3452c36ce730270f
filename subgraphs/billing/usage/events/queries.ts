import { optionalRange, valuesOf } from '../../../../platform/database/where.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader, rowsLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { loadCustomerRow, loadCustomer } from '../../customers/queries.js';
import { subjectsOfCustomers } from '../../customers/subjects.js';
import { subjectKeys } from '../../customers/tables.js';
import type { Customer } from '../../customers/types.js';
import { faults } from '../series/tables.js';
import { usageEvents } from './tables.js';
import type { UsageEvent, UsageEventsArgs } from './types.js';

export const loadFaults = rowsLoader(faults, 'position', {}, { meterSlug: 'ASC' });

const loadClaim = rowLoader(subjectKeys, 'subject');

export async function loadCustomerOfSubject(context: Context, subject: string): Promise<Customer | null> {
  const key = (await loadClaim(context, subject))?.customerKey ?? subject;
  return (await loadCustomerRow(context, key)) && loadCustomer(context, key);
}

/** For backends only. */
export async function listUsageEvents(
  context: Context,
  args: UsageEventsArgs,
): Promise<Connection<UsageEvent>> {
  const { customerKey, hasProblems } = args;
  const subjects =
    customerKey == null
      ? undefined
      : (await subjectsOfCustomers(context.runtime.database.read, [customerKey])).get(customerKey);
  const unreadable = valuesOf(faults, 'position');
  return loadPage(context, args, {
    table: usageEvents,
    where: {
      subject: args.subject ?? undefined,
      type: args.type ?? undefined,
      source: args.source ?? undefined,
      id: args.eventId ?? undefined,
      consumer: args.consumer ?? undefined,
      time: optionalRange({ gte: args.from, lt: args.to }),
      $and: [
        subjects && { subject: subjects },
        hasProblems == null
          ? undefined
          : { position: hasProblems ? { among: unreadable } : { notAmong: unreadable } },
      ],
    },
    orderBy: { position: 'DESC' },
    toNode: (row) => row,
  });
}
