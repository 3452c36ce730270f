import type { Readings } from './convention.js';

export type DecimalMark = 'point' | 'comma';

/** With a decimal point. Commas group by threes, or as in India. */
const NUMBER = /^[+-]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const GROUPED_BY_SPACES = /^[+-]?\d{1,3}(?:[\s'’]\d{3})+(?!\d)/;

export function numberReadings(cell: string): Readings<DecimalMark> {
  const text = cell.replace(/^−/, '-').replace(GROUPED_BY_SPACES, (digits) => digits.replace(/[\s'’]/g, ''));
  const swapped = text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  return {
    ...(NUMBER.test(text) && { point: text.replaceAll(',', '') }),
    ...(NUMBER.test(swapped) && { comma: swapped.replaceAll(',', '') }),
  };
}

/** Spreadsheets save a number of twelve digits or more like this, and its last digits are gone. */
export function isShortened(cell: string): boolean {
  return /^-?\d[.,]\d{1,5}E\+(?:1[1-9]|[2-9]\d)$/.test(cell);
}
