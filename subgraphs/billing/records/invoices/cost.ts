import { sizeOf } from '../../../../platform/subgraph/cost/size.js';
import type { Invoice } from './types.js';

// An invoice's size stands for its lines and their tiers, whichever way it holds them.

/** Rating, taxing and adding up each line of invoices that are not stored. */
export function unitsToWorkOut(invoices: Invoice | readonly Invoice[] | null | undefined): number {
  return sizeOf([invoices ?? []].flat().map(({ row }) => row)) / 3;
}

/** The cost of a field that goes through all of an invoice's lines. */
export const ADDS_UP_LINES = {
  per: ({ id }: Invoice): string => id,
  units: ({ row }: Invoice): number => sizeOf(row) / 20,
};
