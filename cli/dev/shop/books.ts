import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { ProviderName } from '../../../platform/ids.js';
import type { Buyer, HostedCheckout } from '../../../platform/runtime/sellers.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { Article, Item, Sale } from './sale.js';

/** It has the id of the sale that it leads to. */
export interface Checkout extends Item {
  id: string;
  buyer: Buyer;
  status: HostedCheckout['status'];
  successUrl: string;
  cancelUrl: string | null;
}

export interface Portal {
  id: string;
  provider: ProviderName;
  accountId: string;
  returnUrl: string;
}

/** All that the stand-in providers remember. */
export interface Books {
  /** What they have made up, each for one entry of `soldAs`. */
  articles: { externalId: string; article: Article }[];
  checkouts: Checkout[];
  portals: Portal[];
  /** By id, with the time on the last webhooks about each. */
  sales: Record<string, { sale: Sale; toldAt: Instant }>;
}

export function readBooks(file: string): Books {
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8')) as Books;
  return { articles: [], checkouts: [], portals: [], sales: {} };
}

export function writeBooks(file: string, books: Books): void {
  writeFileSync(`${file}.new`, JSON.stringify(books));
  renameSync(`${file}.new`, file);
}
