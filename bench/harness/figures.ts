export interface Figure {
  median: number;
  least: number;
  most: number;
}

export function percentile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((left, right) => left - right);
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))] ?? NaN;
}

export function figureOf(values: readonly number[]): Figure {
  return { median: percentile(values, 0.5), least: Math.min(...values), most: Math.max(...values) };
}

export function formatNumber(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en-US');
}

export function format({ median, least, most }: Figure, unit: string): string {
  return `${formatNumber(median)}${unit} (${formatNumber(least)}–${formatNumber(most)})`;
}

export interface Row {
  work: string;
  ours: string;
  beside?: string;
  ratio?: number;
  target?: { atLeast: number } | { atMost: number };
}

export const TABLE_HEAD = '| Work | Tollgraph | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |';

export function formatRow({ work, ours, beside = '', ratio, target }: Row): string {
  if (ratio === undefined || !target) return `| ${work} | ${ours} | ${beside} | | |`;
  const [bound, isMet] =
    'atLeast' in target
      ? [`≥ ${target.atLeast}`, ratio >= target.atLeast]
      : [`≤ ${target.atMost}`, ratio <= target.atMost];
  return `| ${work} | ${ours} | ${beside} | ${ratio.toFixed(2)} | ${bound}: ${isMet ? 'met' : '**missed**'} |`;
}
