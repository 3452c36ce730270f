import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { InputReview } from '../../../../platform/input-review.js';
import { isJsonObject } from '../../../../platform/json.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { addDuration, type Duration, SECOND } from '../../../../platform/time/duration.js';
import { lockChannels, MAX_CHANNELS, scheduleChannel } from '../deliveries/queue.js';
import { notificationDeliveries } from '../deliveries/tables.js';
import { rules } from '../rules/tables.js';
import { amended, blankSetup, reviewSetup, writeSetup } from '../setup.js';
import { opened, sealed } from './at-rest.js';
import { destinationOf, ForbiddenDestination } from './destination.js';
import { newSigningSecret, parseSigningSecret } from './signing.js';
import { type ChannelRow, channels } from './tables.js';
import type {
  ChannelFields,
  NotificationChannelCreateInput,
  NotificationChannelUpdateInput,
} from './types.js';

const MAX_URL_LENGTH = 2048;
const MAX_HEADERS = 20;
const MAX_HEADER_LENGTH = 2048;
const LOOKUP_PATIENCE = 3 * SECOND;

/** Those that frame, route or sign a request. */
const RESERVED_HEADER =
  /^(webhook-.*|content-.*|proxy-.*|host|connection|keep-alive|transfer-encoding|te|trailer|upgrade|expect)$/i;

export async function createChannel(
  runtime: Runtime,
  input: NotificationChannelCreateInput,
): Promise<ChannelRow> {
  const { signingSecret: given, ...fields } = input;
  const signingSecret = given == null ? newSigningSecret() : parseSigningSecret(given);
  const review = await reviewChannel(runtime, input);
  review.check(signingSecret !== null, 'signingSecret', 'A signing secret is 24 to 64 bytes in base64.');
  review.conclude();

  return writeSetup(runtime, async (tx) => {
    if ((await tx.count(channels, {})) >= MAX_CHANNELS)
      throw rejection('LIMIT_EXCEEDED', null, `There can be at most ${MAX_CHANNELS} channels.`);
    const blank = { ...blankSetup(), url: '', headers: {}, signingSecret: '', retiringSecret: null };
    const channel = amended<ChannelRow>(blank, { ...fields, signingSecret });
    tx.save(channels, sealed(runtime, channel));
    return channel;
  });
}

export async function updateChannel(
  runtime: Runtime,
  input: NotificationChannelUpdateInput,
): Promise<ChannelRow> {
  (await reviewChannel(runtime, input)).conclude();
  return writeSetup(runtime, async (tx) => {
    const channel = amended(opened(runtime, await lockedChannel(tx, input.id, ['input', 'id'])), input);
    tx.save(channels, sealed(runtime, channel));
    // What waited while it was switched off goes out now.
    await scheduleChannel(runtime, tx, channel.id);
    return channel;
  });
}

export function rollSigningSecret(runtime: Runtime, id: string, overlap: Duration): Promise<ChannelRow> {
  return writeSetup(runtime, async (tx) => {
    const before = opened(runtime, await lockedChannel(tx, id, ['id']));
    const retiringSecret = { secret: before.signingSecret, until: addDuration(Date.now(), overlap) };
    const channel = amended(before, { signingSecret: newSigningSecret(), retiringSecret });
    tx.save(channels, sealed(runtime, channel));
    return channel;
  });
}

export function deleteChannel(runtime: Runtime, id: string): Promise<ChannelRow> {
  return writeSetup(runtime, async (tx) => {
    const channel = await lockedChannel(tx, id, ['id']);
    const users = (await tx.find(rules, {})).filter(({ channelIds }) => channelIds.includes(id));
    if (users.length > 0)
      throw rejection(
        'CONFLICT',
        ['id'],
        `Take it out of these rules first: ${users.map(({ name }) => name).join(', ')}.`,
      );
    await tx.update(
      notificationDeliveries,
      { channelId: id, status: 'PENDING' },
      { status: 'FAILED', nextAttemptAt: null },
    );
    await tx.delete(channels, { id });
    await scheduleChannel(runtime, tx, id);
    return channel;
  });
}

async function lockedChannel(tx: Transaction, id: string, field: string[]): Promise<ChannelRow> {
  const channel = await tx.findOne(channels, { id });
  if (!channel) throw rejection('NOT_FOUND', field, 'There is no channel with this id.');
  await lockChannels(tx, [id]);
  return channel;
}

async function reviewChannel(runtime: Runtime, fields: ChannelFields): Promise<InputReview> {
  const { url, headers } = fields;
  const review = reviewSetup(fields);
  review.stringMap('headers', headers, MAX_HEADERS, MAX_HEADER_LENGTH);
  const entries = Object.entries(isJsonObject(headers) ? headers : {});
  review.check(
    entries.every(
      ([name, value]) =>
        /^[\w!#$%&'*+.^`|~-]+$/.test(name) && typeof value === 'string' && /^[ -~]*$/.test(value),
    ),
    'headers',
    "A header's name is an HTTP token, and its value is printable ASCII.",
  );
  review.check(
    !entries.some(([name]) => RESERVED_HEADER.test(name)),
    'headers',
    "Headers that frame or sign the request, such as `host`, `content-type` and `webhook-id`, can't be set.",
  );
  const problem = url == null ? null : await problemWithUrl(runtime, url);
  if (problem !== null) review.check(false, 'url', problem);
  return review;
}

async function problemWithUrl(runtime: Runtime, text: string): Promise<string | null> {
  const url = text.length <= MAX_URL_LENGTH ? URL.parse(text) : null;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:')
    return `Give an http or https URL of at most ${MAX_URL_LENGTH} characters.`;
  if (url.username || url.password) return 'Put credentials in `headers`, where they are not shown.';
  // This only tells early. A name that does not resolve yet may later, and each attempt checks again.
  return destinationOf(runtime, url, AbortSignal.timeout(LOOKUP_PATIENCE)).then(
    () => null,
    (error: unknown) => (error instanceof ForbiddenDestination ? error.message : null),
  );
}
