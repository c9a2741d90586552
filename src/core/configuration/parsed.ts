import type { Scalar } from './yaml/yaml-scalar.ts';

/**
 * A map or list as one flat array: whether it is a list, and then the key, line and value of each entry.
 * Reading this from the cache allocates a fraction of what an object for each value would.
 */
export type Packed = readonly (Scalar | Packed)[];

export type Parsed = Scalar | Packed;

export type ParsedEntry = readonly [key: string, line: number, value: Parsed];

export function pack(entries: Iterable<ParsedEntry>, isList: boolean): Packed {
  const packed: Parsed[] = [isList];
  for (const entry of entries) packed.push(...entry);
  return packed;
}

export function isPacked(parsed: Parsed): parsed is Packed {
  return Array.isArray(parsed);
}

export function isPackedList(packed: Packed): boolean {
  return packed[0] === true;
}

export function mapEntries<T>(packed: Packed, visit: (...entry: ParsedEntry) => T): T[] {
  const results: T[] = [];
  for (let index = 1; index < packed.length; index += 3) {
    results.push(visit(packed[index] as string, packed[index + 1] as number, packed[index + 2] as Parsed));
  }
  return results;
}
