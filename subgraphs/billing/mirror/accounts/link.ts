import { rejection } from '../../../../platform/errors.js';
import { externalIdOf, mirroredId, PROVIDER_NAMES, type ProviderName } from '../../../../platform/ids.js';
import { InputReview } from '../../../../platform/input-review.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { reviewCustomerKeys } from '../../../../platform/subgraph/customer-keys.js';
import { subscriptions } from '../../records/subscriptions/tables.js';
import { beginRefresh, completeRefresh } from '../projector.js';
import { type Link, links } from '../tables.js';

const ID_RULE = 'The id must be a mirrored one, `<provider>:<their id>`, such as `stripe:cus_1`.';

/** An account can be linked before anything is heard of it, so that its first purchase has an owner. */
export async function link(runtime: Runtime, { kind, id, customerKey }: Link): Promise<void> {
  const provider = providerOf(id);
  const review = new InputReview(['input']);
  review.check(provider !== undefined, 'id', ID_RULE);
  review.name('id', id);
  await reviewCustomerKeys(runtime, review, 'customerKey', [customerKey]);
  review.check(
    customerKey !== id,
    'customerKey',
    'Nothing can be linked to its own placeholder. Unlink it instead.',
  );
  review.conclude();

  await runtime.database.write(async (tx) => {
    const refresh = await beginRefresh(runtime, tx, provider as ProviderName);
    if (kind === 'subscription' && !(await tx.findOne(subscriptions, { id })))
      throw rejection('NOT_FOUND', ['input', 'id'], 'There is no subscription with this id.');
    tx.save(links, { kind, id, customerKey });
    refresh.stale[kind].add(id);
    await completeRefresh(refresh);
  });
}

/** Removes a link made by mutation. What the provider says then counts again. */
export async function unlink(runtime: Runtime, kind: Link['kind'], id: string): Promise<void> {
  const provider = providerOf(id);
  if (!provider) throw rejection('INVALID', ['id'], ID_RULE);
  await runtime.database.write(async (tx) => {
    const refresh = await beginRefresh(runtime, tx, provider);
    if (!(await tx.delete(links, { kind, id }))) {
      const advice = 'To undo a link that the provider states, change it there, or link to another customer.';
      throw rejection('NOT_FOUND', ['id'], `This ${kind} has no link made by mutation. ${advice}`);
    }
    refresh.stale[kind].add(id);
    await completeRefresh(refresh);
  });
}

function providerOf(id: string): ProviderName | undefined {
  const externalId = externalIdOf(id);
  return PROVIDER_NAMES.find((name) => externalId !== '' && mirroredId(name, externalId) === id);
}
