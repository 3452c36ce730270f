import { isPresent, unique } from '../platform/collections.js';
import { isJsonObject, type JsonObject } from '../platform/json.js';
import type { People, Provider, TranslationOptions } from './provider.js';
import { customerKeyIn, keepOnlyFields, providerObjectsIn, removeFields, spellingsOf } from './reading.js';

export interface PrivacyRules {
  secretFields: readonly string[];
  /** Personal wherever they appear. */
  personalFields: readonly string[];
  /** Personal only on the customer itself, such as `name`. */
  customerFields: readonly string[];
  /** Metadata that translation reads, besides the customer key. */
  keptMetadata: readonly string[];
  /** The mirrored id of the account that a payload is about, and the customer object if that is what it holds. */
  subjectOf(payload: JsonObject): { accountId: string | null; customer: JsonObject | null };
}

/**
 * Redaction and erasure for a provider whose payloads are each about one account. The account is an alias
 * of its customer key, so deleting a user also reaches the payloads that name only the account.
 */
export function accountPrivacy(rules: PrivacyRules): Pick<Provider, 'redact' | 'peopleIn' | 'erase'> {
  return {
    redact(payload) {
      for (const object of providerObjectsIn(payload)) removeFields(object, rules.secretFields);
    },

    peopleIn(payload, { customerKeyNames }: TranslationOptions): People {
      const { accountId, customer } = rules.subjectOf(payload);
      const keys = [...providerObjectsIn(payload)].map(({ metadata }) =>
        customerKeyIn(metadata, customerKeyNames),
      );
      const owner = customerKeyIn(customer?.metadata, customerKeyNames);
      // A customer that has passed to another key still names the former one among its earlier values.
      const named = customer ? [accountId, owner] : [accountId, ...keys];
      return {
        mentions: unique(named.filter(isPresent)).map((person) => ({ person, since: 0 })),
        aliases: accountId && owner ? [{ person: owner, alias: accountId, transferable: false }] : [],
        deletions: [],
      };
    },

    erase(payload, _person, { customerKeyNames }) {
      const { customer } = rules.subjectOf(payload);
      const kept = [...spellingsOf(customerKeyNames), ...rules.keptMetadata];
      const fields = [...rules.personalFields, ...(customer ? rules.customerFields : [])];
      for (const object of providerObjectsIn(isJsonObject(payload.data) ? payload.data : null)) {
        removeFields(object, fields);
        keepOnlyFields(object.metadata, kept);
      }
    },
  };
}
