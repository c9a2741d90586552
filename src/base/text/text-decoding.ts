import { commonError } from '../errors/index.ts';

export interface DecodingOptions {
  readonly file?: string;
  /** The encoding that the content declares, as XML does. A byte-order mark wins over it. */
  readonly declaredEncoding?: string | undefined;
}

/** Bytes to clean text: UTF-8 or UTF-16 is recognised, the byte-order mark dropped, and every line ends in LF. */
export function decodeText(bytes: Uint8Array, { file, declaredEncoding }: DecodingOptions = {}): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding ?? 'utf-8';
  try {
    return cleanText(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (cause) {
    const hint = 'Save the file as UTF-8.';
    if (cause instanceof RangeError) {
      throw commonError('FILE_ENCODING', `The encoding ${encoding} is not supported.`, { file, hint });
    }
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = cleanText(lenient.slice(0, lenient.indexOf('\uFFFD'))).split('\n').length;
    const reason = `The file is not valid ${encoding.toUpperCase()}. It may be in a legacy code page such as Windows-1252.`;
    throw commonError('FILE_ENCODING', reason, { file, line, hint });
  }
}

/** Drops byte-order marks at the start and turns CRLF and CR into LF. */
function cleanText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** The encoding that the first bytes give away. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (third === 0 && fourth === 0) return 'utf-32le';
  if (first === 0 && second === 0) return 'utf-32be';
  // Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII in every file that we read.
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return undefined;
}
