import { isIPv4, isIPv6 } from 'node:net';
import { domainToASCII } from 'node:url';
import { hasErrorCode } from '../../../base/errors/index.ts';
import { defineValidator } from '../check.ts';
import { builtInError } from '../messages.ts';

const MAX_LENGTH = 1000;
const ATOM = /^(?:[\w!#$%&'*+/=?^`{|}~-]|[^\p{ASCII}\p{Z}\p{Cc}])+$/u;
const QUOTED = /^"(?:[^"\\\p{Cc}]|\\\P{Cc})*"$/u;
const DOMAIN_LABEL = /^(?!-)(?:[a-z\d-]|[^\p{ASCII}\p{Z}\p{C}])+(?<!-)$/iu;
const COMMENT = /^\([^()\\\p{Cc}]*\)|\([^()\\\p{Cc}]*\)$/gu;

export const emailAddressValidator = defineValidator({
  options: { strict: false, checkDns: false },
  compile:
    ({ strict, checkDns }) =>
    (value, result) => {
      const judge = (isValid: boolean): void => {
        if (!isValid) result.add(builtInError(1221559976));
      };
      const domain = typeof value === 'string' && value.length <= MAX_LENGTH ? domainOf(value, strict) : undefined;
      return domain !== undefined && checkDns ? acceptsMail(domain).then(judge) : judge(domain !== undefined);
    },
});

/** The domain of a valid address. `strict` refuses what RFC 5322 allows and few mail servers do. */
function domainOf(address: string, strict: boolean): string | undefined {
  const separator = address.lastIndexOf('@');
  if (separator < 1) return undefined;
  const [localPart, domain] = [address.slice(0, separator), address.slice(separator + 1)].map((part) =>
    strict ? part : part.replace(COMMENT, ''),
  ) as [string, string];
  const isPlain = localPart.split('.').every((atom) => ATOM.test(atom));
  const isValid = strict
    ? isPlain && isHostName(domain) && domain.includes('.') && localPart.length <= 64 && address.length <= 254
    : (isPlain || QUOTED.test(localPart)) && (isHostName(domain) || isAddressLiteral(domain));
  return isValid ? domain : undefined;
}

function isHostName(domain: string): boolean {
  return domain.length <= 253 && domain.split('.').every((label) => label.length <= 63 && DOMAIN_LABEL.test(label));
}

function isAddressLiteral(domain: string): boolean {
  const [, version, address = ''] = /^\[(IPv6:)?(.+)\]$/i.exec(domain) ?? [];
  return version ? isIPv6(address) : isIPv4(address);
}

async function acceptsMail(domain: string): Promise<boolean> {
  const { Resolver } = await import('node:dns/promises');
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  const host = domainToASCII(domain);
  const recordsOf = <T>(lookUp: Promise<T[]>): Promise<T[]> =>
    lookUp.catch((error: unknown) => {
      if (hasErrorCode(error, 'ENODATA', 'ENOTFOUND', 'EBADNAME')) return [];
      throw error;
    });
  if (host === '') return false;
  try {
    const exchanges = await recordsOf(resolver.resolveMx(host));
    if (exchanges.length > 0) return exchanges.some(({ exchange }) => exchange !== '');
    return (await Promise.all([resolver.resolve4(host), resolver.resolve6(host)].map(recordsOf))).flat().length > 0;
  } catch {
    // A name server that is down says nothing about the address.
    return true;
  }
}
