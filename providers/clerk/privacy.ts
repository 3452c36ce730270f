import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { sha256 } from '../../platform/text.js';
import { LATEST_INSTANT } from '../../platform/time/instant.js';
import type { People } from '../provider.js';
import { keepOnlyFields, providerObjectsIn, removeFields } from '../reading.js';
import { time } from './reading.js';

// All of this goes by shape, not by event type, so that it also covers deliveries that are ignored or fail.

/** An allow-list, since a one-time code can be anywhere in a message, even in its subject. */
const MESSAGE_FIELDS = [
  'object',
  'id',
  'slug',
  'status',
  'user_id',
  'email_address_id',
  'phone_number_id',
  'from_email_name',
  'from_phone_number',
  'to_email_address',
  'to_phone_number',
  'delivered_by_clerk',
  'created_at',
  'updated_at',
];
const SECRET_FIELDS = [
  'url',
  'token',
  'ticket',
  'nonce',
  'backup_codes',
  'external_verification_redirect_url',
];
const ADDRESS_FIELDS = ['email_address', 'to_email_address', 'to_phone_number', 'affiliation_email_address'];
const METADATA_FIELDS = ['public_metadata', 'private_metadata'];
const PERSONAL_FIELDS = [
  ...ADDRESS_FIELDS,
  ...METADATA_FIELDS,
  'first_name',
  'last_name',
  'username',
  'email',
  'identifier',
  'image_url',
  'profile_image_url',
];

export function redact(payload: JsonObject): void {
  // The address and browser of whoever caused the event. Nothing says who that was, so it could never be erased.
  delete payload.event_attributes;
  if (/^(email|sms)\./.test(typeOf(payload))) keepOnlyFields(payload.data, MESSAGE_FIELDS);
  for (const object of providerObjectsIn(payload.data)) removeFields(object, SECRET_FIELDS);
}

export function peopleIn(payload: JsonObject): People {
  const people: People = { mentions: [], aliases: [], deletions: [] };
  const data = isJsonObject(payload.data) ? payload.data : {};
  const sentAt = time.safeParse(payload.timestamp).data;
  const since = time.safeParse(data.created_at).data ?? sentAt ?? 0;

  for (const object of providerObjectsIn(data)) {
    const person = isUser(object, payload) ? object.id : object.user_id;
    if (typeof person !== 'string' || person === '') continue;
    people.mentions.push({ person, since });
    for (const alias of verifiedAddressesOf(object))
      people.aliases.push({ person, alias, transferable: true });
  }
  for (const field of ADDRESS_FIELDS) {
    if (typeof data[field] === 'string') people.mentions.push({ person: addressAlias(data[field]), since });
  }
  if (payload.type === 'user.deleted' && typeof data.id === 'string') {
    people.deletions.push({ person: data.id, at: sentAt ?? LATEST_INSTANT });
  }
  return people;
}

export function erase(payload: JsonObject, person: string): void {
  const isTheirs = (object: unknown): boolean => isJsonObject(object) && object.user_id === person;
  const isPayer = isJsonObject(payload.data) && isTheirs(payload.data.payer);
  for (const object of providerObjectsIn(payload.data)) {
    if (isUser(object, payload) && object.id === person)
      keepOnlyFields(object, ['object', 'id', 'deleted', 'created_at', 'updated_at']);
    if (isTheirs(object)) {
      removeFields(object, PERSONAL_FIELDS);
      if (object.latest_activity) object.latest_activity = {};
    }
    if (isTheirs(object.public_user_data)) removeFields(object, METADATA_FIELDS);
    if (isPayer) removeFields(object, ['last4']);
    removeFields(
      object,
      ADDRESS_FIELDS.filter(
        (field) => typeof object[field] === 'string' && addressAlias(object[field]) === person,
      ),
    );
  }
}

function typeOf(payload: JsonObject): string {
  return typeof payload.type === 'string' ? payload.type : '';
}

function isUser(object: JsonObject, payload: JsonObject): boolean {
  return object.object === 'user' || (object === payload.data && typeOf(payload).startsWith('user.'));
}

/** Invitations and the waitlist know people only by address. It is hashed, since the alias outlives the erasure. */
function addressAlias(address: string): string {
  return `address:${sha256(address.toLowerCase())}`;
}

/** An address that was never verified may be someone else's. */
function verifiedAddressesOf(user: JsonObject): string[] {
  return [user.email_addresses, user.phone_numbers]
    .flat()
    .filter(isJsonObject)
    .filter(({ verification }) => isJsonObject(verification) && verification.status === 'verified')
    .map((entry) => entry.email_address ?? entry.phone_number)
    .filter((address) => typeof address === 'string')
    .map(addressAlias);
}
