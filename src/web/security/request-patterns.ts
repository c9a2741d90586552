import { BlockList, isIP } from 'node:net';
import { messageOf } from '../../base/errors/index.ts';
import { regExpFromPcre } from '../../php/index.ts';
import {
  textOption,
  type BuiltInParts,
  type ConfiguredPart,
  type PartOptions,
} from '../../core/configuration/index.ts';
import type { ActionRequest } from '../mvc/index.ts';
import { spellingsFor } from './path-spellings.ts';

/** Chooses the requests for a provider or a firewall filter. */
export interface RequestPattern {
  /** @param request Names the routed controller and action. Its arguments are those of the route. */
  matchRequest(request: ActionRequest, options: PartOptions): boolean;
}

/** @param baseUri The configured one, if there is one. */
export const builtInPatterns = (baseUri: string | undefined): BuiltInParts<RequestPattern> => ({
  ControllerObjectName(options, fault) {
    const source = textOption(options, 'controllerObjectNamePattern', fault).replace(/^\\+/, '');
    const pattern = wholeMatch(source.replaceAll(/\\+/g, '\\\\'), fault);
    return { matchRequest: (request) => pattern.test(request.controllerObjectName) };
  },

  Uri(options, fault) {
    const source = textOption(options, 'uriPattern', fault);
    const [pattern, spellingsOf] = [wholeMatch(source, fault), spellingsFor(source, baseUri)];
    return { matchRequest: ({ httpRequest }) => spellingsOf(httpRequest).some((path) => pattern.test(path)) };
  },

  Host(options, fault) {
    const parts = textOption(options, 'hostPattern', fault).split('*');
    const pattern = wholeMatch(parts.map((part) => part.replaceAll(/[^\w-]/g, '\\$&')).join('.*'), fault);
    return { matchRequest: ({ httpRequest }) => pattern.test(httpRequest.hostname.replace(/\.$/, '')) };
  },

  Ip(options, fault) {
    const cidr = textOption(options, 'cidrPattern', fault);
    const [, network = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(cidr) ?? [];
    const range = new BlockList();
    try {
      range.addSubnet(network, Number(bits ?? (isIP(network) === 6 ? 128 : 32)), familyOf(network));
    } catch {
      throw fault(`"${cidr}" is no address or range, such as 192.168.0.0/24.`);
    }
    return {
      matchRequest: ({ httpRequest: { clientAddress = '' } }) => range.check(clientAddress, familyOf(clientAddress)),
    };
  },
});

/** Of each class of pattern, one has to match. */
export function matchesAll(patterns: readonly ConfiguredPart<RequestPattern>[], request: ActionRequest): boolean {
  if (patterns.length === 0) return true;
  const matched = patterns.filter(({ instance, options }) => instance().matchRequest(request, options) === true);
  return patterns.every((pattern) => matched.some(({ objectName }) => objectName === pattern.objectName));
}

function wholeMatch(source: string, fault: (reason: string) => Error): RegExp {
  try {
    return regExpFromPcre(`\x01^(?:${source})$\x01is`);
  } catch (error) {
    throw fault(messageOf(error).replaceAll('\x01', '/'));
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}
