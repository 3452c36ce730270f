import type { Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { type ChannelRow, channels } from './tables.js';
import type { NotificationChannel } from './types.js';

// Only root fields for billing's scopes lead to a channel.

const loadRow = rowLoader(channels, 'id');

export async function loadChannel(context: Context, id: string): Promise<NotificationChannel | null> {
  const row = await loadRow(context, id);
  return row && channelView(row);
}

export function listChannels(context: Context, args: PageArgs): Promise<Connection<NotificationChannel>> {
  return loadPage(context, args, {
    table: channels,
    where: {},
    orderBy: { id: 'DESC' },
    toNode: channelView,
  });
}

export function channelView({
  headers,
  signingSecret,
  retiringSecret,
  ...shown
}: ChannelRow): NotificationChannel {
  return { ...shown, headerNames: Object.keys(headers) };
}
