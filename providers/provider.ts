import type { ApiSettings } from '../platform/config/providers.js';
import type { Setting } from '../platform/config/settings.js';
import type { ProviderName } from '../platform/ids.js';
import type { JsonObject } from '../platform/json.js';
import type { Translation } from '../platform/runtime/fact.js';
import type { Instant } from '../platform/time/instant.js';
import type { ProviderApi } from './api/listing.js';
import type { Selling } from './api/selling.js';
import type { AnyFact } from './facts/index.js';
import type { StripeOptions } from './stripe/settings.js';

/** Header names are in lower case. */
export type Headers = Readonly<Record<string, string | string[] | undefined>>;

export interface Signing {
  /** Whether `body` was signed with `secret` at about `now`. */
  verify(headers: Headers, body: Buffer, secret: string, now: Instant): boolean;
  /** The headers that the provider would send with `body`. */
  sign(body: Buffer, secret: string, now: Instant, messageId: string): Record<string, string>;
}

export interface TranslationOptions extends StripeOptions {
  /** The metadata fields that may hold a customer's key, in order of preference. */
  customerKeyNames: readonly string[];
}

/**
 * Whose personal data a payload holds. A person is named by their customer key, or by an alias such as
 * an address or a provider's account.
 */
export interface People {
  /** `since` is when the object that mentions them was made. */
  mentions: { person: string; since: Instant }[];
  /** A `transferable` alias, such as an email address, may be someone else's after the deletion. */
  aliases: { person: string; alias: string; transferable: boolean }[];
  /** Those whom this payload deletes. */
  deletions: { person: string; at: Instant }[];
}

/** Everything here but `api` and `selling` is pure. Only `translate` may throw: the rest must cope with any JSON object. */
export interface Provider {
  name: ProviderName;
  settings: ApiSettings & { webhookSecrets: Setting<string[]> };
  signing: Signing;
  api: ProviderApi;
  /** Left out by a provider that Tollgraph only mirrors. */
  selling?: Selling;
  /** The id by which repeats of a message are told. */
  messageIdOf(headers: Headers, payload: JsonObject): unknown;
  typeOf(payload: JsonObject): unknown;
  /** Removes, in place, the secrets that must never be stored. */
  redact(payload: JsonObject): void;
  /** Null for an event type that means nothing here. Throws a `PayloadError` that names the field at fault. */
  translate(payload: JsonObject, options: TranslationOptions): Translation<AnyFact> | null;
  peopleIn(payload: JsonObject, options: TranslationOptions): People;
  /** Removes, in place, the personal data of someone whom `peopleIn` mentions. The rest must still translate. */
  erase(payload: JsonObject, person: string, options: TranslationOptions): void;
}
