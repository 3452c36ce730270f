import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import { id, timestamp } from '../reading.js';
import { partsOf } from './reading.js';

// A thin event names an object and what befell it, and leaves the object to be fetched.

const FAMILIES = [
  'customer',
  'product',
  'price',
  'customer.subscription',
  'invoice',
  'invoice_payment',
  'charge',
  'charge.dispute',
  'refund',
  'credit_note',
  'checkout.session',
];

export const thinEventSchema = z.object({ created: timestamp, related_object: z.object({ id }) });

/** The family and action of a thin event about a mirrored object. Null for any other payload. */
export function thinPartsOf(payload: JsonObject): { family: string; action: string } | null {
  const { family: versioned, action } = partsOf(payload);
  const family =
    versioned === 'v1.charge.refund' ? 'refund' : FAMILIES.find((name) => versioned === `v1.${name}`);
  // An upcoming invoice is only a preview.
  return family === undefined || action === 'upcoming' ? null : { family, action };
}
