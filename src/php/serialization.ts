// PHP's serialize() format, as far as it holds arrays and scalars. Objects are never created from it.
import { normalizeKey } from '../base/values/index.ts';

const MAX_DEPTH = 64;

export function serializePhp(value: unknown, depth = 0): string {
  if (depth > MAX_DEPTH) throw new Error('it is nested too deeply');
  if (value === null || value === undefined) return 'N;';
  if (typeof value === 'boolean') return `b:${Number(value)};`;
  if (typeof value === 'string') return `s:${Buffer.byteLength(value)}:"${value}";`;
  if (typeof value === 'number' && Number.isFinite(value))
    return `${Number.isSafeInteger(value) ? 'i' : 'd'}:${value};`;
  if (typeof value !== 'object' || value instanceof Date) throw new Error('only arrays and scalars can be serialised');
  const entries = Object.entries(value).map(
    ([key, item]) => serializePhp(normalizeKey(key)) + serializePhp(item, depth + 1),
  );
  return `a:${entries.length}:{${entries.join('')}}`;
}

export function unserializePhp(text: string): unknown {
  // Lengths count bytes, so the text is read with one character for each.
  const bytes = Buffer.from(text).toString('latin1');
  const token = /N;|([bid]):([^;]+);|s:(\d+):"|a:(\d+):\{/y;
  const expect = (closing: string): void => {
    if (!bytes.startsWith(closing, token.lastIndex)) throw new Error('it is not a serialised PHP array');
    token.lastIndex += closing.length;
  };
  const read = (depth: number): unknown => {
    const match = depth > MAX_DEPTH ? null : token.exec(bytes);
    if (match === null) throw new Error('it is not a serialised PHP array of scalars');
    const [, scalarType, scalar, length, count] = match;
    if (scalarType) return scalarOf(scalarType, scalar!);
    if (length) {
      const content = bytes.slice(token.lastIndex, (token.lastIndex += Number(length)));
      expect('";');
      return Buffer.from(content, 'latin1').toString();
    }
    if (count === undefined) return null;
    const entries: [unknown, unknown][] = [];
    while (entries.length < Number(count)) entries.push([read(depth + 1), read(depth + 1)]);
    expect('}');
    const isList = entries.every(([key], index) => key === index);
    return isList ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return read(0);
}

function scalarOf(type: string, text: string): unknown {
  if (type === 'b') return text === '1';
  const number = Number(text.replace('INF', 'Infinity'));
  // PHP's integers have 64 bits.
  return type === 'i' && !Number.isSafeInteger(number) ? BigInt(text) : number;
}
