import type { Place } from '../../../platform/pricing/document/place.js';
import type { MeterDefinition } from '../../../platform/pricing/meters.js';

const FIXED = ['aggregation', 'eventType', 'eventFrom', 'valueProperty'] as const;

/** Balances and invoices rest on what a meter has counted, so what it counts never changes. */
export function checkMeterChange(before: MeterDefinition, after: MeterDefinition, place: Place): void {
  const refuse = (at: Place, what: string): void => {
    at.report(
      `${what} of the meter "${before.slug}" can't change, since that would rewrite past usage. Add a meter with a new slug; it counts past events too.`,
      'IMMUTABLE',
    );
  };
  if (!place.at('aggregation').isReadable) return;
  for (const name of FIXED) if (before[name] !== after[name]) refuse(place.at(name), `The \`${name}\``);
  for (const [name, path] of Object.entries(before.groupBy))
    if (after.groupBy[name] !== path) refuse(place.at('groupBy', name), `The dimension "${name}"`);
}
