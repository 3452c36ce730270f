import type { Readings } from './convention.js';

export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** By threes, or as in India. */
const GROUPED_BY_COMMAS = /^[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const GROUPED_BY_SPACES = /^[+-]?\d{1,3}(?:[\s'’]\d{3})+(?!\d)/;

export function numberReadings(cell: string): Readings<DecimalMark> {
  const text = cell.replace(/^−/, '-').replace(GROUPED_BY_SPACES, (digits) => digits.replace(/[\s'’]/g, ''));
  const swapped = text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  return {
    ...(fitsPoint(text) && { point: text.replaceAll(',', '') }),
    ...(fitsPoint(swapped) && { comma: swapped.replaceAll(',', '') }),
  };
}

function fitsPoint(text: string): boolean {
  return PLAIN.test(text) || GROUPED_BY_COMMAS.test(text);
}

/** Spreadsheets save a number of twelve digits or more like this, and its last digits are gone. */
export function isShortened(cell: string): boolean {
  return /^-?\d[.,]\d{1,5}E\+(?:1[1-9]|[2-9]\d)$/.test(cell);
}
