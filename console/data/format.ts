export interface Money {
  amount: string;
  currency: string;
}

/** Formats the decimal string itself, so no digit is rounded. */
export function formatMoney({ amount, currency }: Money): string {
  const digits = Math.min(amount.split('.')[1]?.length ?? 0, 20);
  const format = new Intl.NumberFormat(undefined, {
    style: 'currency',
    currency,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return format.format(amount as Intl.StringNumericLiteral);
}

export function formatNumber(value: string | number): string {
  return new Intl.NumberFormat(undefined, { maximumFractionDigits: 6 }).format(
    value as Intl.StringNumericLiteral,
  );
}

export function formatDate(instant: string | null | undefined): string {
  return instant ? new Date(instant).toLocaleDateString(undefined, { dateStyle: 'medium' }) : '–';
}

export function formatTime(instant: string | null | undefined): string {
  return instant
    ? new Date(instant).toLocaleString(undefined, {
        month: 'short',
        day: 'numeric',
        hour: '2-digit',
        minute: '2-digit',
        second: '2-digit',
        hourCycle: 'h23',
      })
    : '–';
}

/** `PAST_DUE` becomes "Past due". */
export function humanize(word: string): string {
  const words = word.toLowerCase().replace(/[_.]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function formatProvider(provider: string): string {
  return provider === 'NATIVE' ? 'Tollgraph' : humanize(provider);
}

const UNITS: Record<string, string> = { D: 'day', W: 'week', M: 'month', Y: 'year' };

/** `P1M` becomes "month", and `P2W` "2 weeks". */
export function formatDuration(duration: string): string {
  const [, count, letter = ''] = /^P(\d+)([DWMY])$/.exec(duration) ?? [];
  const unit = UNITS[letter];
  return unit === undefined ? duration : count === '1' ? unit : `${count} ${unit}s`;
}

export function customerPath(key: string): string {
  return `#/customers/${encodeURIComponent(key)}`;
}
