import { z } from 'zod';
import { count, id, read, textOrNull } from '../reading.js';
import { airwallexId, fullCopy, periodOf, time, type Translator } from './reading.js';

const sampleSchema = z.object({
  merchant_event_id: textOrNull,
  error: z.object({ code: textOrNull, source: textOrNull, message: textOrNull }).nullish(),
});

/** The report has no id of its own, so it takes the event's. */
const reportSchema = z.object({
  id,
  data: z.object({
    from_ingested_at: time,
    to_ingested_at: time,
    total_failed_event_count: count,
    error_samples: z.array(sampleSchema).nullish(),
  }),
});

export const translateAggregationFailure: Translator = (payload, envelope) => {
  const { id: eventId, data: report } = read(reportSchema, payload);
  const data = {
    period: periodOf(report.from_ingested_at, report.to_ingested_at),
    failedEventCount: report.total_failed_event_count ?? null,
    samples: (report.error_samples ?? []).map(({ merchant_event_id, error }) => ({
      eventId: merchant_event_id,
      code: error?.code ?? null,
      source: error?.source ?? null,
      message: error?.message ?? null,
    })),
    createdAt: envelope.sentAt,
  };
  return [{ kind: 'aggregationFailure', id: airwallexId(eventId), ...fullCopy(envelope), data }];
};
