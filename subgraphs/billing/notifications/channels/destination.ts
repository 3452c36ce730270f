import type { LookupAddress } from 'node:dns';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { notificationSettings } from '../settings.js';
import { isPermittedAddress } from './addresses.js';
import { addressesOf } from './host-names.js';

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
