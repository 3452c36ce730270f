import { rejection } from '../../../platform/errors.js';
import { type JsonObject, parseJson } from '../../../platform/json.js';
import { deliveries } from '../../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { providerNamed } from '../../../providers/registry.js';
import { assess } from '../../webhooks/assess.js';
import { followUpsFor, scheduleFollowUp } from '../../webhooks/follow-ups.js';
import { intakeLock } from '../../webhooks/lock.js';
import { deliveryNumber } from './queries.js';

/** Translates a delivery afresh and queues it again. Its version stays, so it can't undo anything newer. */
export function replayDelivery(runtime: Runtime, id: string): Promise<void> {
  return runtime.database.write(async (tx) => {
    await tx.lock(intakeLock);
    const delivery = await tx.findOne(deliveries, { id: deliveryNumber(id) });
    if (!delivery) throw rejection('NOT_FOUND', ['id'], 'There is no delivery with this id.');
    const provider = providerNamed(delivery.provider);
    const payload = parseJson(delivery.payload) as JsonObject;
    // An earlier version may have stored what this one leaves out.
    provider.redact(payload);
    const assessment = assess(runtime, provider, payload);
    await runtime.inbox.requeue(tx, { ...delivery, ...assessment, payload: JSON.stringify(payload) });
    // What it leaves open was not fetched if it failed, or if there was no API key at the time.
    if (delivery.source !== 'WEBHOOK' || assessment.outcome !== 'ACCEPTED') return;
    for (const task of followUpsFor(runtime, provider, payload)) await scheduleFollowUp(runtime, tx, task);
  });
}
