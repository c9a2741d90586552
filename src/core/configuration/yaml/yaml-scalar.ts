export type Scalar = string | number | boolean | null;

const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.\d*)?(?:[ \t]*(?:Z|([-+])(\d\d?)(?::(\d\d))?))?)?$/;

/** What an unquoted value means to Flow's parser, which follows neither YAML 1.1 nor 1.2 exactly. */
export function plainScalarValue(text: string): Scalar {
  if (/^[-+.\d]/.test(text)) return numberIn(text) ?? timestampIn(text) ?? text;
  if (text.length > 5) return text;
  const word = text.toLowerCase();
  if (word === '' || word === '~' || word === 'null') return null;
  return word === 'true' || word === 'false' ? word === 'true' : text;
}

function numberIn(text: string): number | undefined {
  const bare = text.replaceAll('_', '');
  if (/^-?0o?[0-7]+$/.test(bare)) return Number.parseInt(bare.replace('o', ''), 8);
  // An integer with a leading zero, or with more digits than a number holds, is an identifier.
  if (/^-?\d+$/.test(bare)) return Number.isSafeInteger(+bare) && String(+bare) === bare ? +bare : undefined;
  if (/^0x[\da-f]+$/i.test(bare)) return Number(bare);
  if (/^[-+]?(?:\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text)) return Number(bare);
  if (/^-?\.inf$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

/** Seconds since 1970. Without an offset the time is UTC. */
function timestampIn(text: string): number | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  if (part(2) > 12 || part(3) > 31) return undefined;
  const offset = (match[7] === '-' ? -1 : 1) * (part(8) * 3600 + part(9) * 60);
  return Date.UTC(part(1), part(2) - 1, part(3), part(4), part(5), part(6)) / 1000 - offset;
}
