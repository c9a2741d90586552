import { messageOf } from '../../base/errors/index.ts';
import { isForbiddenKey, isObject, type Dictionary } from '../../base/values/index.ts';
import { markedEncoding } from '../../base/text/index.ts';
import { httpError } from '../errors.ts';
import { pastFieldLimit, type RequestLimits } from './limits.ts';

const [QUOTE, BACKSLASH, COLON, COMMA, LETTER_U] = Buffer.from('"\\:,u');
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');
const MAY_SPELL_FORBIDDEN_KEY = /__proto__|constructor|prototype|\\u00[5-7]/;

/** Undefined for an empty body. */
export function parseJsonBody(bytes: Uint8Array, encoding: string, limits: RequestLimits): unknown {
  const text = textOf(bytes, encoding);
  if (text.trim() === '') return undefined;
  checkShape(text, limits);
  const data = parse(text);
  if (MAY_SPELL_FORBIDDEN_KEY.test(text)) dropForbiddenKeys(data);
  return data;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    // The parser may quote the body, and with it a password, which must not reach the log.
    const problem = messageOf(cause).replace(/(?:, )?(?:\.\.\.)?"[^]*"(?:\.\.\.)? is not valid JSON$/, '');
    throw httpError('HTTP_BODY_MALFORMED', `The body is not valid JSON: ${problem || 'Unexpected value'}.`);
  }
}

/** A reviver would make parsing several times slower. */
function dropForbiddenKeys(data: unknown): void {
  if (Array.isArray(data)) return data.forEach(dropForbiddenKeys);
  if (!isObject(data)) return;
  for (const key of Object.keys(data)) {
    if (isForbiddenKey(key)) delete (data as Dictionary)[key];
    else dropForbiddenKeys((data as Dictionary)[key]);
  }
}

function textOf(bytes: Uint8Array, declaredEncoding: string): string {
  try {
    return new TextDecoder(markedEncoding(bytes) ?? declaredEncoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const reason = `The body is not valid ${declaredEncoding.toUpperCase()}. Name its charset in the Content-Type.`;
    throw httpError('HTTP_BODY_MALFORMED', reason, { cause });
  }
}

/** Refuses a text that is past the limits before anything is built from it. */
function checkShape(text: string, limits: RequestLimits): void {
  let depth = 0;
  let values = 1;
  let containers = 0;
  let lastTextLength = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      for (lastTextLength = 0; ++index < text.length && text.charCodeAt(index) !== QUOTE; lastTextLength++) {
        if (text.charCodeAt(index) === BACKSLASH) index += text.charCodeAt(index + 1) === LETTER_U ? 5 : 1;
      }
    } else if (code === COLON && lastTextLength > limits.keyLength) {
      throw pastFieldLimit('keyLength', `The JSON body has a key of more than ${limits.keyLength} characters.`);
    } else if (code === COMMA && ++values > limits.jsonValues) {
      throw pastFieldLimit('jsonValues', `The JSON body has more than ${limits.jsonValues} values.`);
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      depth--;
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > limits.depth) {
        throw pastFieldLimit('depth', `The JSON body is nested deeper than ${limits.depth} levels.`);
      }
      if (++containers > limits.jsonValues) {
        throw pastFieldLimit('jsonValues', `The JSON body has more than ${limits.jsonValues} lists and objects.`);
      }
    }
  }
}
