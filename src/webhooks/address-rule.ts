import { BlockList, isIPv4 } from 'node:net';

function subnets(...written: string[]): BlockList {
  const list = new BlockList();
  for (const [network, bits] of written.map((subnet) => subnet.split('/'))) {
    list.addSubnet(network, Number(bits), isIPv4(network) ? 'ipv4' : 'ipv6');
  }
  return list;
}

/** IANA's special-purpose blocks, multicast, and the address at which Azure serves its machines. */
const SPECIAL_V4 = subnets(
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '168.63.129.16/32'],
  ...['169.254.0.0/16', '172.16.0.0/12', '192.0.0.0/24', '192.0.2.0/24', '192.88.99.0/24'],
  ...['192.168.0.0/16', '198.18.0.0/15', '198.51.100.0/24', '203.0.113.0/24', '224.0.0.0/3'],
);

/** Everything that wraps an IPv4 address lies outside the first list, or within the second. */
const GLOBAL_V6 = subnets('2000::/3');
const SPECIAL_V6 = subnets('2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20');

export function isPublicAddress(address: string): boolean {
  if (isIPv4(address)) return !SPECIAL_V4.check(address, 'ipv4');
  return GLOBAL_V6.check(address, 'ipv6') && !SPECIAL_V6.check(address, 'ipv6');
}

/**
 * Why nothing may be sent to a URL whose host has these addresses, if that is so. An entry of
 * `allowed` is a host, or a host and a port. The reason keeps the addresses to itself.
 */
export function refusalOf(
  { hostname, port, protocol }: URL,
  addresses: readonly string[],
  allowed: readonly string[],
): string | undefined {
  const names = [hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  if (names.some((name) => allowed.includes(name))) return undefined;
  if (addresses.every(isPublicAddress)) return undefined;
  return `${hostname} is not a public address, and REELSIM_WEBHOOK_ALLOW does not list it`;
}
