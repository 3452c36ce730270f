import type { ReactNode } from 'react';
import { humanize } from '../data/format.js';

const TONES: [string, RegExp][] = [
  ['good', /^(ACTIVE|APPLIED|PAID|SUCCEEDED|ALLOWED)$/],
  ['bad', /^(FAILED|DENIED|OVERDUE|UNCOLLECTIBLE|BLOCKED)$/],
  ['warning', /^(PAST_DUE|PENDING|INCOMPLETE|REJECTED|UNKNOWN)$/],
  ['info', /^(TRIALING|SCHEDULED|ISSUED|ISSUING|PAYMENT_PROCESSING)$/],
];

export function toneOf(status: string): string {
  return TONES.find(([, pattern]) => pattern.test(status))?.[0] ?? 'neutral';
}

export function Badge({ status }: { status: string }): ReactNode {
  return <span className={`badge ${toneOf(status)}`}>{humanize(status)}</span>;
}

/** `fraction` is drawn only. The figures beside it carry the meaning. */
export function Bar({ fraction, tone = 'accent' }: { fraction: number; tone?: string }): ReactNode {
  return (
    <div className={`bar ${tone}`} aria-hidden>
      <i style={{ width: `${100 * Math.min(Math.max(fraction || 0, 0), 1)}%` }} />
    </div>
  );
}
