import { isPresent, unique } from '../../platform/collections.js';
import { mirroredId, type ProviderName } from '../../platform/ids.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import type { Provider } from '../provider.js';
import {
  customerKeyIn,
  id,
  keepOnlyFields,
  providerObjectsIn,
  removeFields,
  spellingsOf,
} from '../reading.js';
import { customerKeyOf, FORMER_EXTERNAL_ID } from './customers.js';
import { CHECKOUT_KEY_FIELDS } from './orders.js';
import { FEATURE_KEY_METADATA } from './reading.js';

// All of this goes by shape where it can, so that it also covers deliveries that are ignored or fail.

/** A checkout's links hold its secret, and its processor's metadata holds more. */
const SECRET_FIELDS = [
  'client_secret',
  'url',
  'success_url',
  'return_url',
  'payment_processor_metadata',
  'customer_session_token',
  'invitation_token',
  'invite_url',
  'user_provided_key',
  // A visitor who never buys has no account, so this could never be erased.
  'customer_ip_address',
];

const PERSONAL_FIELDS = [
  'email',
  'invited_email',
  'avatar_url',
  'locale',
  'tax_id',
  'user',
  'billing_name',
  'billing_address',
  'custom_field_data',
  'customer_cancellation_comment',
  'customer_name',
  'customer_email',
  'customer_billing_name',
  'customer_billing_address',
  'customer_tax_id',
  'customer_metadata',
  'seat_metadata',
  'account_id',
  'granted_account_id',
];

export function privacyFor(name: ProviderName): Pick<Provider, 'redact' | 'peopleIn' | 'erase'> {
  return {
    redact(payload) {
      for (const object of providerObjectsIn(payload)) removeFields(object, SECRET_FIELDS);
    },

    peopleIn(payload, { customerKeyNames }) {
      const { data, customer, member } = partsOf(payload);
      const externalId = id.safeParse(customer?.id ?? data.customer_id).data;
      const accountId = externalId === undefined ? null : mirroredId(name, externalId);
      // An account with no key of its own is taken to be that of whomever its purchases name.
      const owner =
        (customer && customerKeyOf(customer, customerKeyNames)) ??
        customerKeyIn(data, CHECKOUT_KEY_FIELDS) ??
        (member === data ? null : customerKeyIn(data.metadata, customerKeyNames));
      const named = [accountId, owner, customerKeyIn(member, ['external_id'])];
      return {
        mentions: unique(named.filter(isPresent)).map((person) => ({ person, since: 0 })),
        aliases: accountId && owner ? [{ person: owner, alias: accountId, transferable: false }] : [],
        deletions: [],
      };
    },

    erase(payload, _person, { customerKeyNames }) {
      const { data, customer, member } = partsOf(payload);
      const kept = [...spellingsOf([...customerKeyNames, ...FEATURE_KEY_METADATA]), FORMER_EXTERNAL_ID];
      for (const object of providerObjectsIn(data)) {
        removeFields(object, PERSONAL_FIELDS);
        keepOnlyFields(object.metadata, kept);
      }
      // Products and discounts have names too.
      for (const person of [customer, member]) removeFields(person, ['name']);
    },
  };
}

function partsOf({ type, data }: JsonObject): {
  data: JsonObject;
  customer: JsonObject | null;
  member: JsonObject | null;
} {
  const subject = isJsonObject(data) ? data : {};
  const part = (name: string): JsonObject | null => {
    const object = typeof type === 'string' && type.startsWith(`${name}.`) ? subject : subject[name];
    return isJsonObject(object) ? object : null;
  };
  return { data: subject, customer: part('customer'), member: part('member') };
}
