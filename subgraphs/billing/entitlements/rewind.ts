import type { Reader } from '../../../platform/database/reader.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { pastIdlePeriods } from './default-plan/idle.js';
import { defaultSourcesOf, isDefault, outside } from './default-plan/sources.js';
import { holdings } from './default-plan/tables.js';
import { NO_BALANCES } from './engine/burn-down.js';
import type { ManualReset, Source } from './engine/timeline.js';
import { sourcesOfFeature } from './sources/larger-past.js';
import {
  checkpoints,
  type EntitlementKey,
  type EntitlementRow,
  grants,
  owners,
  resets,
  turnResets,
} from './tables.js';

/** The row as it would be with its last checkpoint before `instant`, and all that is known to follow that. */
export async function rewound(
  runtime: Runtime,
  reader: Reader,
  row: EntitlementRow,
  instant: Instant,
): Promise<EntitlementRow> {
  const { customerKey, featureKey } = row;
  const key = { customerKey, featureKey };
  const checkpoint =
    row.checkpoint.at < instant
      ? row.checkpoint
      : ((await reader.findOne(checkpoints, { ...key, at: { lt: instant } }, { at: 'DESC' }))?.balances ??
        NO_BALANCES);

  const ownerRows = await reader.find(owners, { customerKey }, { orderBy: { id: 'ASC' } });
  const grantRows = await reader.find(grants, {
    ...key,
    $or: [{ endsAt: null }, { endsAt: { gt: checkpoint.at } }],
  });
  const owned = sourcesOfFeature(ownerRows, featureKey);
  const timeline = {
    sources: [...owned, ...(await defaultsFor(runtime, reader, row))],
    grants: grantRows.map(({ terms }) => terms),
    resets: await resetsAfter(reader, key, checkpoint.at),
    isRewound: checkpoint !== row.checkpoint || row.timeline.isRewound,
  };
  return {
    ...row,
    checkpoint: pastIdlePeriods(timeline, checkpoint, Math.min(instant - 1, runtime.clock.now())),
    timeline,
  };
}

async function defaultsFor(runtime: Runtime, reader: Reader, row: EntitlementRow): Promise<Source[]> {
  const defaults = await defaultSourcesOf(runtime, reader);
  if (!defaults) return row.timeline.sources.filter(isDefault);
  const given = defaults.get(row.featureKey);
  if (!given) return [];
  const held = await reader.find(holdings, { customerKey: row.customerKey });
  return outside(
    given,
    held.flatMap(({ periods }) => periods),
  );
}

async function resetsAfter(reader: Reader, key: EntitlementKey, instant: Instant): Promise<ManualReset[]> {
  const where = { ...key, at: { gt: instant } };
  const termsOf = ({ at, retainAnchor, preserveOverage }: ManualReset): ManualReset => ({
    at,
    retainAnchor,
    preserveOverage,
  });
  const [plain, inTurn] = [await reader.find(resets, where), await reader.find(turnResets, where)];
  return [
    ...plain.map(termsOf),
    ...inTurn.map(({ ordinal, usedBefore, ...row }) => ({ ...termsOf(row), turn: { ordinal, usedBefore } })),
  ];
}
