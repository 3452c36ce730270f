import ipaddr from 'ipaddr.js';

export type Network = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** The rest of IPv6 is unassigned, or holds old ways of wrapping an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/** Reads a range such as `10.0.0.0/8`, or one address. */
export function parseNetwork(text: string): Network | null {
  const [address = ''] = text.split('/');
  // The library would also take `10` for the address 0.0.0.10.
  if (!ipaddr.IPv4.isValidFourPartDecimal(address) && !ipaddr.IPv6.isValid(address)) return null;
  const range = text.includes('/') ? text : `${text}/${text.includes(':') ? 128 : 32}`;
  return ipaddr.isValidCIDR(range) ? ipaddr.parseCIDR(range) : null;
}

/** Whether a notification may go to this IP address: a public one, or one that the operator has allowed. */
export function isPermittedAddress(text: string, allowed: readonly Network[]): boolean {
  if (!ipaddr.isValid(text)) return false;
  // An IPv4 address in IPv6 form is judged as the address that it reaches.
  const address = ipaddr.process(text);
  const isIn = (network: Network): boolean => network[0].kind() === address.kind() && address.match(network);
  if (allowed.some(isIn)) return true;
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || isIn(GLOBAL_IPV6));
}
