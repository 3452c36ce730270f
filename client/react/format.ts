import { useSyncExternalStore } from 'react';
import type { Money } from '../shapes.js';
import { useShared } from './context.js';
import { WORDS, type Words } from './words.js';

export interface Format {
  say: (word: keyof Words, values?: Record<string, string | null | undefined>) => string;
  number: (decimal: string | number) => string;
  money: (money: Money) => string;
  date: (instant: string) => string;
  /** Such as "14 days". One with hours or several units stays as the catalog writes it. */
  span: (duration: string) => string;
  /** Such as "/ month" or "/ 3 months". */
  per: (cadence: string | null) => string;
}

const UNITS = { Y: ['year', 12], M: ['month', 1], W: ['week', 0.23], D: ['day', 0.033] } as const;

/** The count is 0 for what is not a number of one of these units. */
function partsOf(cadence: string): [count: number, unit: string, months: number] {
  const [, count = 0, letter = 'M'] = /^P(\d+)([YMWD])$/.exec(cadence) ?? [];
  const [unit, months] = UNITS[letter as keyof typeof UNITS];
  return [Number(count), unit, Number(count) * months];
}

/** Roughly, for putting cadences and prices in order. What is paid once lasts for ever. */
export function monthsOf(cadence: string | null | undefined): number {
  return cadence ? partsOf(cadence)[2] : Infinity;
}

const neverChanges = () => (): void => undefined;

export function useFormat(): Format {
  const shared = useShared();
  // A server knows neither the browser's language nor its time zone, and hydration must repeat what the server wrote.
  const isAsOnServer = useSyncExternalStore(
    neverChanges,
    () => false,
    () => true,
  );
  const locale = shared.locale ?? (isAsOnServer ? 'en-US' : undefined);
  // Given text, Intl keeps every digit.
  const write = (decimal: string | number, options: Intl.NumberFormatOptions): string =>
    new Intl.NumberFormat(locale, options).format(decimal as Intl.StringNumericLiteral);
  const say: Format['say'] = (word, values) =>
    (shared.words?.[word] ?? WORDS[word]).replace(/{(\w+)}/g, (_, name: string) => values?.[name] ?? '');

  function span(duration: string): string {
    const [count, unit] = partsOf(duration);
    return count ? write(count, { style: 'unit', unit, unitDisplay: 'long' }) : duration;
  }

  return {
    say,
    number: (decimal) => write(decimal, { maximumFractionDigits: 4 }),
    money({ amount, currency }) {
      const fraction = amount.split('.')[1] ?? '';
      const digits = /[1-9]/.test(fraction) ? Math.min(fraction.length, 20) : 0;
      return write(amount, {
        style: 'currency',
        currency,
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
      });
    },
    date: (instant) =>
      new Date(instant).toLocaleDateString(locale, {
        dateStyle: 'medium',
        timeZone: isAsOnServer ? 'UTC' : undefined,
      }),
    span,
    per: (cadence) =>
      cadence ? say('per', { unit: span(cadence).replace(/^1(?!\d)\s*/, '') }) : say('once'),
  };
}
