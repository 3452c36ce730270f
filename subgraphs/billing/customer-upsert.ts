import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { backend } from '../../platform/access/rules.js';
import { unique } from '../../platform/collections.js';
import type { Transaction } from '../../platform/database/transaction.js';
import { rejection } from '../../platform/errors.js';
import { InputReview } from '../../platform/input-review.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import type { Context } from '../../platform/subgraph/context.js';
import { reviewCustomerKeys } from '../../platform/subgraph/customer-keys.js';
import { Allow, doc } from '../../platform/subgraph/decorators.js';
import { freshCatalogOf } from './catalog/client.js';
import { profileChangesOf } from './customers/profile.js';
import { loadCustomer } from './customers/queries.js';
import { declareCustomer, lockCustomer } from './customers/save.js';
import { type CustomerProfile, customers, erasedCustomers, subjectKeys } from './customers/tables.js';
import { CustomerUpsertInput, CustomerUpsertPayload } from './customers/types.js';
import { subscriptions } from './records/subscriptions/tables.js';
import { assignSubjects } from './usage/assign-subjects.js';
import { lockUsage } from './usage/events/log.js';

/** It stands above the rooms because it spans three: customers, usage and records. */
@Resolver()
export class CustomerUpsertResolver {
  @Allow(backend('billing:write'))
  @Mutation(() => CustomerUpsertPayload, doc('Makes a customer, or changes the one with this key.'))
  async customerUpsert(
    @Ctx() context: Context,
    @Arg('input', () => CustomerUpsertInput) input: CustomerUpsertInput,
  ): Promise<CustomerUpsertPayload> {
    await upsertCustomer(context.runtime, input);
    return { customer: await loadCustomer(context, input.key) };
  }
}

async function upsertCustomer(runtime: Runtime, input: CustomerUpsertInput): Promise<void> {
  const { key } = input;
  const review = new InputReview(['input']);
  await reviewCustomerKeys(runtime, review, 'key', [key]);
  await reviewCustomerKeys(runtime, review, 'subjectKeys', input.subjectKeys ?? []);
  const changes = profileChangesOf(review, input);
  const subjects = input.subjectKeys === undefined ? undefined : unique(input.subjectKeys ?? []);
  const catalog = subjects && (await freshCatalogOf(runtime));
  await runtime.database.write(async (tx) => {
    if (subjects) await lockUsage(tx);
    // A subject's lock keeps a customer with that key from being made meanwhile.
    await lockCustomer(tx, key, ...(subjects ?? []));
    await checkConflicts(tx, key, changes);
    await declareCustomer(runtime, tx, key, { ...changes, subjectKeys: subjects });
    if (subjects && catalog) await assignSubjects(runtime, tx, catalog, key, subjects);
  });
}

async function checkConflicts(tx: Transaction, key: string, changes: CustomerProfile): Promise<void> {
  const { currency, ...personal } = changes;
  const before = await tx.findOne(customers, { key });
  const claim = before ? null : await tx.findOne(subjectKeys, { subject: key });
  if (claim)
    throw rejection(
      'CONFLICT',
      ['input', 'key'],
      `This is a subject key of the customer ${claim.customerKey}.`,
    );

  if (Object.values(personal).some((value) => value != null) && (await tx.findOne(erasedCustomers, { key })))
    throw rejection('CONFLICT', ['input', 'key'], "This user was deleted, so their details can't be stored.");

  const billedIn = before?.profile?.currency;
  if (currency === undefined || billedIn == null || currency === billedIn) return;
  if (await tx.findOne(subscriptions, { customerKey: key, provider: 'NATIVE', status: { not: 'ENDED' } })) {
    throw rejection(
      'CONFLICT',
      ['input', 'currency'],
      `The customer has a subscription in ${billedIn}. End it before changing the currency.`,
    );
  }
}
