import { createRequire } from 'node:module';
import type ProxyAddr from 'proxy-addr';

/** Whether an address is among these addresses and CIDR ranges, where `*` is any. It throws for a malformed one. */
export function addressTest(ranges: readonly string[]): (address: string) => boolean {
  if (ranges.includes('*')) return () => true;
  const { compile } = createRequire(import.meta.url)('proxy-addr') as typeof ProxyAddr;
  const isListed = compile([...ranges]);
  return (address) => isListed(address, 0);
}
