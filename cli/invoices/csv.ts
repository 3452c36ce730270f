import { stringify } from 'csv-stringify/sync';
import { type ExportRecord, NUMERIC_COLUMNS } from './records.js';

/** A formula can start a cell, or follow a semicolon, which is where some locales start one. */
const FORMULA = /(^|;)(?=[ "]*[=+\-@＝＋－＠])/g;

/** Text is kept on one line, and gets an apostrophe wherever a spreadsheet could take it for a formula. */
function inert(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\uFEFF]+/gu, ' ').replace(FORMULA, "$1'");
}

export function csvHeader(columns: readonly string[]): string {
  return columns.join(',');
}

export function csvRow(record: ExportRecord): string {
  const cells = Object.entries(record).map(([column, value]) =>
    value === null || NUMERIC_COLUMNS.has(column) ? value : inert(value),
  );
  return stringify([cells], { eof: false });
}
