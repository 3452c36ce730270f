import { hasScope } from '../../../platform/access/caller.js';
import { optionalRange, type Where } from '../../../platform/database/where.js';
import type { ProviderName } from '../../../platform/ids.js';
import { isJsonObject, parseJson } from '../../../platform/json.js';
import { deliveries, type Delivery, isAfter } from '../../../platform/runtime/inbox/tables.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, defineLoader, rowLoader } from '../../../platform/subgraph/context.js';
import { CHARACTERS_PER_UNIT } from '../../../platform/subgraph/cost/size.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import type { DeliveriesArgs, DeliveryStatus, WebhookDelivery } from './types.js';

const loadRow = rowLoader(deliveries, 'id');

/** Read once for a request, so that its filters and statuses agree. */
const loadAppliedThrough = defineLoader<'inbox', number>(async ({ runtime }) => [
  await runtime.inbox.appliedThrough(),
]);

export function deliveryNumber(id: string): number {
  return /^\d{1,15}$/.test(id) ? Number(id) : 0;
}

export async function loadDelivery(context: Context, id: string): Promise<WebhookDelivery | null> {
  const appliedThrough = await loadAppliedThrough(context, 'inbox');
  const row = await loadRow(context, deliveryNumber(id));
  return row && viewOf(context, row, appliedThrough);
}

export async function listDeliveries(
  context: Context,
  args: DeliveriesArgs,
): Promise<Connection<WebhookDelivery>> {
  const appliedThrough = await loadAppliedThrough(context, 'inbox');
  return loadPage(context, args, {
    table: deliveries,
    where: {
      ...(args.status && withStatus(args.status, appliedThrough)),
      provider: (args.provider ?? undefined) as ProviderName | undefined,
      type: args.type ?? undefined,
      messageId: args.messageId ?? undefined,
      receivedAt: optionalRange({ gte: args.receivedFrom, lt: args.receivedTo }),
    },
    orderBy: { id: 'DESC' },
    toNode: (row) => viewOf(context, row, appliedThrough),
  });
}

function withStatus(status: DeliveryStatus, appliedThrough: number): Where<Delivery> {
  if (status === 'IGNORED' || status === 'FAILED') return { outcome: status };
  return status === 'APPLIED'
    ? { outcome: 'ACCEPTED', position: { lte: appliedThrough } }
    : { outcome: 'ACCEPTED', ...isAfter(appliedThrough) };
}

function viewOf({ caller, budget }: Context, row: Delivery, appliedThrough: number): WebhookDelivery {
  return {
    ...row,
    id: String(row.id),
    status: row.outcome !== 'ACCEPTED' ? row.outcome : row.position <= appliedThrough ? 'APPLIED' : 'PENDING',
    get payload(): unknown {
      budget.charge(row.payload.length / CHARACTERS_PER_UNIT);
      const payload = parseJson(row.payload);
      return hasScope(caller, 'identity:read') ? payload : withoutPrivateMetadata(payload);
    },
  };
}

/** Clerk puts it on every user, organization, membership and invitation, however deeply they are embedded. */
function withoutPrivateMetadata(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutPrivateMetadata);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [
      name,
      name === 'private_metadata' ? null : withoutPrivateMetadata(inner),
    ]),
  );
}
