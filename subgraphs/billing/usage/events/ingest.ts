import { chunksOf, groupBy } from '../../../../platform/collections.js';
import { limitExceeded, limitSettings } from '../../../../platform/config/limits.js';
import { Batcher } from '../../../../platform/database/batcher.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { Rejection, RequestError } from '../../../../platform/errors.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { formatInstant, type Instant } from '../../../../platform/time/instant.js';
import { freshCatalogOf } from '../../catalog/client.js';
import { KEYS_PER_STATEMENT } from '../rollups/write.js';
import { registerSeries } from '../series/register.js';
import { rollUp } from '../series/roll-up.js';
import { eventProblem, type IncomingEvent, MAX_PROBLEMS, parseCloudEvents } from './cloud-events.js';
import { lockUsage } from './log.js';
import { oldestAccepted } from './retention.js';
import { usageLog, type UsageEventRow, usageEvents } from './tables.js';

export interface Receipt {
  accepted: number;
  duplicates: number;
  unreadable: number;
}

type Batch = readonly IncomingEvent[];
type Identity = Pick<IncomingEvent, 'source' | 'id'>;

/** Bounds the memory that waiting events take, as a number of the largest batches. */
const WAITING_FULL_BATCHES = 10;

function intake(runtime: Runtime): { batcher: Batcher<Batch, Receipt | Rejection>; waitingEvents: number } {
  const handle = async (batches: Batch[]): Promise<(Receipt | Rejection)[]> => {
    const catalog = await freshCatalogOf(runtime);
    return runtime.database.write((tx) => store(runtime, tx, catalog, batches));
  };
  return { batcher: new Batcher(handle, { batchSize: 128, waiting: 10_000 }), waitingEvents: 0 };
}

/** Stores and counts a batch of CloudEvents, all or nothing. It resolves once they are durable. */
export async function ingestUsage(runtime: Runtime, inputs: readonly unknown[]): Promise<Receipt> {
  const { usageBatchEvents } = runtime.settings.read(limitSettings);
  if (inputs.length > usageBatchEvents) {
    throw limitExceeded(
      limitSettings.usageBatchEvents,
      `The batch has ${inputs.length} events, more than the limit of ${usageBatchEvents}`,
    );
  }
  const queue = runtime.use(intake);
  if (queue.waitingEvents >= WAITING_FULL_BATCHES * usageBatchEvents)
    throw new RequestError('UNAVAILABLE', 'Too many events are waiting. Try again shortly.');

  const batch = parseCloudEvents(inputs);
  queue.waitingEvents += batch.length;
  const outcome = await queue.batcher.submit(batch).finally(() => (queue.waitingEvents -= batch.length));
  if (outcome instanceof Rejection) throw outcome;
  return outcome;
}

async function store(
  runtime: Runtime,
  tx: Transaction,
  catalog: Catalog,
  batches: Batch[],
): Promise<(Receipt | Rejection)[]> {
  const log = await lockUsage(tx);
  const receivedAt = runtime.clock.now();
  const oldest = oldestAccepted(runtime, log);
  const claimed = await findClaimed(tx, batches.flat());
  let { lastPosition } = log;
  const admissions = batches.map((batch) => {
    const refusal = refuseOlderThan(oldest, batch);
    const fresh: UsageEventRow[] = [];
    for (const event of refusal ? [] : batch) {
      const claim = claimOf(event);
      if (claimed.has(claim)) continue;
      claimed.add(claim);
      fresh.push(rowOf(event, ++lastPosition, receivedAt));
    }
    return { refusal, fresh, duplicates: batch.length - fresh.length };
  });

  const events = admissions.flatMap(({ fresh }) => fresh);
  const series = await registerSeries(runtime, tx, catalog, log);
  await tx.insert(usageEvents, events);
  const unreadable = await rollUp(runtime, tx, series, events);
  if (events.length > 0) tx.save(usageLog, { ...log, lastPosition });
  return admissions.map(
    ({ refusal, fresh, duplicates }) =>
      refusal ?? {
        accepted: fresh.length,
        duplicates,
        unreadable: fresh.filter(({ position }) => unreadable.has(position)).length,
      },
  );
}

/** Spelled out, because spreading an object is slow on so hot a path. */
function rowOf(event: IncomingEvent, position: number, receivedAt: Instant): UsageEventRow {
  const { source, id, type, subject, time, consumer, subscription, data } = event;
  return {
    position,
    source,
    id,
    type,
    subject,
    time: time ?? receivedAt,
    receivedAt,
    consumer,
    subscription,
    data,
  };
}

function refuseOlderThan(oldest: Instant, batch: Batch): Rejection | null {
  const indexes = [...batch.keys()].filter((index) => (batch[index]?.time ?? Infinity) < oldest);
  if (indexes.length === 0) return null;
  const complaint = `is before ${formatInstant(oldest)}, and usage that old is not kept (TOLLGRAPH_USAGE_RETENTION)`;
  return new Rejection(
    indexes.slice(0, MAX_PROBLEMS).map((index) => eventProblem('TOO_OLD', index, 'time', complaint)),
  );
}

/** Attributes hold no control characters, so this is unambiguous. */
function claimOf({ source, id }: Identity): string {
  return `${source}\n${id}`;
}

/** Which of these events are stored already. */
async function findClaimed(tx: Transaction, events: Batch): Promise<Set<string>> {
  const claimed = new Set<string>();
  for (const chunk of chunksOf(events, KEYS_PER_STATEMENT)) {
    const filters = Array.from(
      groupBy(chunk, ({ source }) => source),
      ([source, same]) => ({ source, id: same.map(({ id }) => id) }),
    );
    for (const stored of (await tx.findEach(usageEvents, filters, ['source', 'id'])).flat())
      claimed.add(claimOf(stored));
  }
  return claimed;
}
