import { z } from 'zod';
import { chunksOf } from '../../platform/collections.js';
import type { Settings } from '../../platform/config/settings.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import type { Instant } from '../../platform/time/instant.js';
import type { DataByKind, Kind } from '../facts/index.js';
import type { ApiClient, ApiOptions } from './client.js';

// Whatever is fetched is wrapped in the provider's own webhook envelope, dated by `Answer.startedAt`,
// so that it is redacted, translated and ordered like any other delivery.

export interface Page {
  payloads: JsonObject[];
  /** Where the next page starts, or null after the last. It is stored, so that a run can resume. */
  next: string | null;
}

/** An object in the mirror. */
export interface Known {
  /** The provider's own id, with no prefix. */
  id: string;
  /** What the mirror holds, for objects that can only be fetched through their parent. */
  data: JsonObject;
}

/** What the mirror holds for an object, by its mirrored id. */
export type LookUp = <Of extends Kind>(kind: Of, id: string) => Promise<Partial<DataByKind[Of]> | undefined>;

/** All of one sort of object at a provider. */
export interface Listing {
  /** In the provider's words, such as `customers`. */
  name: string;
  /** What it lists. Mirrored objects of this kind that no listing showed are passed to `fetchOne`. */
  kind: Kind;
  /** A kind of object that comes whole inside each listed one, and so is shown too. */
  childKind?: Kind;
  /** Whether an object is this listing's, where several share a kind or some never show in it. */
  covers?(known: Known): boolean;
  /** An account may lack the feature, so a 402, 403 or 404 on the first page skips the listing. */
  isOptional?: boolean;
  /** The cursor is null for the first page. Left out for objects that can only be fetched one by one. */
  page?(api: ApiClient, cursor: string | null, lookUp: LookUp): Promise<Page>;
  /**
   * The object as it is now, or the payload that says that it is gone. Paging can skip rows, so only this
   * proves a deletion. Left out where nothing is ever deleted.
   */
  fetchOne?(api: ApiClient, known: Known, lookUp: LookUp): Promise<JsonObject[]>;
}

/** A fetch for what a webhook leaves open. */
export interface FollowUp {
  name: string;
  /** The provider's own id for the object to fetch, or null where this payload calls for none. */
  wantedBy(payload: JsonObject): string | null;
  /** Fetch only if the order of the object's copies is in doubt, since its events are dated to the second. */
  onlyIfTied?: { kind: Kind; secondOf(payload: JsonObject): Instant };
  fetch(api: ApiClient, id: string, lookUp: LookUp): Promise<JsonObject[]>;
}

export interface ProviderApi {
  /** Called only when there is an API key. */
  connect(access: ApiOptions & { key: string; settings: Settings }): ApiClient;
  /** Run in this order, so list parents first. */
  listings: readonly Listing[];
  followUps?: readonly FollowUp[];
}

/** A fetched object, with all its fields. They are checked when it is translated. */
export const anyObject = z.custom<JsonObject>(isJsonObject, 'Invalid input: expected object');

const CALLS_AT_ONCE = 4;

/** Fetches something for each item, a few at a time, and keeps their order. */
export async function fetchEach<Item>(
  items: readonly Item[],
  fetch: (item: Item) => Promise<JsonObject[]>,
): Promise<JsonObject[]> {
  const payloads: JsonObject[] = [];
  for (const chunk of chunksOf(items, CALLS_AT_ONCE))
    payloads.push(...(await Promise.all(chunk.map(fetch))).flat());
  return payloads;
}

/** A listed object. Paging and further fetches need its id. */
export const listedObject = z.looseObject({ id: z.string().min(1) });

export type ListedObject = z.infer<typeof listedObject>;
