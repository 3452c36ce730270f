import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP } from 'node:net';
import type { Runtime } from '../../../../platform/runtime.js';
import { notificationSettings } from '../settings.js';
import { isPermittedAddress } from './addresses.js';

/** A URL with the addresses that were checked for it. Connections use these, and never ask DNS again. */
export interface Destination {
  url: URL;
  addresses: LookupAddress[];
}

export class ForbiddenDestination extends Error {
  constructor() {
    super(
      `The URL leads to a private, loopback, link-local or reserved address. The operator can allow it in ${notificationSettings.allowedNetworks.variable}.`,
    );
  }
}

export async function destinationOf(
  { settings }: Runtime,
  url: URL,
  signal: AbortSignal,
): Promise<Destination> {
  const { allowedNetworks } = settings.read(notificationSettings);
  const addresses = await addressesOf(url.hostname.replace(/^\[|\]$/g, ''), signal);
  if (!addresses.every(({ address }) => isPermittedAddress(address, allowedNetworks)))
    throw new ForbiddenDestination();
  return { url, addresses };
}

async function addressesOf(host: string, signal: AbortSignal): Promise<LookupAddress[]> {
  const family = isIP(host);
  if (family !== 0) return [{ address: host, family }];
  signal.throwIfAborted();
  const addresses = await Promise.race([lookup(host, { all: true }), once(signal, 'abort').then(() => null)]);
  if (!addresses) throw new Error('The host name was not resolved in time.');
  return addresses;
}
