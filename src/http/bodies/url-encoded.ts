import type { TextDecoder } from 'node:util';
import type { Dictionary } from '../../base/values/index.ts';
import { FieldTree } from './field-tree.ts';
import { DEFAULT_LIMITS, type RequestLimits } from './limits.ts';

const ENCODED = /[%+]/;
const [PERCENT, PLUS, SPACE] = [0x25, 0x2b, 0x20];
const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** Reads a query string or form body. Broken percent-encoding stays as it was written. */
export function parseUrlEncoded(text: string, limits: RequestLimits = DEFAULT_LIMITS): Dictionary {
  return fieldsOf(text, limits, (part) => (ENCODED.test(part) ? unescaped(Buffer.from(part)).toString() : part));
}

/** In a form of another charset, the percent-encoded bytes are in that charset too. */
export function parseFormBody(bytes: Buffer, decoder: TextDecoder, limits: RequestLimits): Dictionary {
  if (decoder.encoding.startsWith('utf-')) return parseUrlEncoded(decoder.decode(bytes), limits);
  return fieldsOf(bytes.toString('latin1'), limits, (part) => decoder.decode(unescaped(Buffer.from(part, 'latin1'))));
}

function fieldsOf(text: string, limits: RequestLimits, decode: (part: string) => string): Dictionary {
  const fields = new FieldTree(limits);
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    const equals = pair.indexOf('=');
    if (equals < 0) fields.add(decode(pair), '');
    else fields.add(decode(pair.slice(0, equals)), decode(pair.slice(equals + 1)));
  }
  return fields.toData();
}

/** Works in place. Replacing in a text takes many times its size in memory when every character is replaced. */
function unescaped(bytes: Buffer): Buffer {
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    let byte = bytes[index]!;
    if (byte === PLUS) {
      byte = SPACE;
    } else if (byte === PERCENT && index + 2 < bytes.length) {
      const escaped = (HEX_DIGITS[bytes[index + 1]!]! << 4) | HEX_DIGITS[bytes[index + 2]!]!;
      if (escaped >= 0) {
        byte = escaped;
        index += 2;
      }
    }
    bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}
