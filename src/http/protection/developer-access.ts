import { isIP } from 'node:net';
import type { HttpRequest } from '../messages/http-request.ts';
import { forwardedValues, withoutPort } from '../middleware/trusted-proxies-middleware.ts';
import { addressTest } from './address-ranges.ts';
import { isLocalHost, matchesHost } from './host-patterns.ts';

/** Who, besides the own machine, may see the details of a fault. It is plain data, so that it can go to another process. */
export interface Developers {
  readonly hosts: readonly string[];
  /** Addresses and CIDR ranges, or `*`. */
  readonly addresses: readonly string[];
}

export const DETAILS_WITHHELD =
  'Details are shown only on localhost, or to the trustedHosts and developerAddresses under Neos.Flow.http.';

/**
 * The host keeps out another site's page whose name points at this machine, and the address keeps out a client that
 * makes up its host. What a proxy says can only count against a request, so it need not be a trusted one.
 */
export function isFromDeveloper(request: HttpRequest, { hosts, addresses }: Developers): boolean {
  const patterns = hosts.map((host) => host.toLowerCase()).filter((host) => host !== '*');
  const isOwnHost = (host: string): boolean => {
    const hostname = host.replace(/:\d*$/, '').toLowerCase();
    return isLocalHost(hostname) || patterns.some((pattern) => matchesHost(hostname, pattern));
  };
  const isListed = addressTest(['loopback', ...addresses]);
  const isOwnAddress = (address: string): boolean =>
    addresses.includes('*') || (isIP(address) > 0 && isListed(address));

  const claims = (fact: 'host' | 'clientIp', ...headers: string[]): string[] =>
    ['forwarded', ...headers].flatMap((header) => forwardedValues(request, header, fact));
  const namedHosts = [request.host, ...claims('host', 'host', 'x-forwarded-host')];
  const namedAddresses = [
    ...[request.peerAddress, request.clientAddress].filter((address) => address !== undefined),
    ...claims('clientIp', 'x-forwarded-for', 'x-real-ip').map(withoutPort),
  ];
  return namedHosts.every(isOwnHost) && namedAddresses.every(isOwnAddress);
}
