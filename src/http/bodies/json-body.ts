import { messageOf } from '../../base/errors/index.ts';
import { isForbiddenKey } from '../../base/values/index.ts';
import { decodeText } from '../../base/text/index.ts';
import { httpError } from '../errors.ts';
import { limitHint, type RequestLimits } from './limits.ts';

/** Undefined for an empty body. */
export function parseJsonBody(bytes: Uint8Array, encoding: string, limits: RequestLimits): unknown {
  const text = textOf(bytes, encoding);
  if (text.trim() === '') return undefined;
  checkShape(text, limits);
  try {
    // A reviver makes parsing several times slower, so it runs only where a forbidden key could be spelled.
    const isSuspect = /__proto__|constructor|prototype|\\u00[5-7]/.test(text);
    return JSON.parse(text, isSuspect ? (key, value: unknown) => (isForbiddenKey(key) ? undefined : value) : undefined);
  } catch (cause) {
    // The parser may quote the body, and with it a password, which must not reach the log.
    const problem = messageOf(cause).replace(/(?:, )?(?:\.\.\.)?"[^]*"(?:\.\.\.)? is not valid JSON$/, '');
    throw httpError('HTTP_BODY_MALFORMED', `The body is not valid JSON: ${problem || 'Unexpected value'}.`);
  }
}

function textOf(bytes: Uint8Array, declaredEncoding: string): string {
  try {
    return decodeText(bytes, { declaredEncoding });
  } catch (cause) {
    const reason = `The body is not valid ${declaredEncoding.toUpperCase()}. Name its charset in the Content-Type.`;
    throw httpError('HTTP_BODY_MALFORMED', reason, { cause });
  }
}

/** Refuses a text that is past the limits before anything is built from it. */
function checkShape(text: string, limits: RequestLimits): void {
  let depth = 0;
  let values = 1;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      while (++index < text.length && text[index] !== '"') if (text[index] === '\\') index++;
    } else if (character === ']' || character === '}') {
      depth--;
    } else if ((character === '[' || character === '{') && ++depth > limits.depth) {
      const reason = `The JSON body is nested deeper than ${limits.depth} levels.`;
      throw httpError('HTTP_FIELD_LIMIT', reason, { hint: limitHint('depth') });
    } else if (character === ',' && ++values > limits.jsonValues) {
      const reason = `The JSON body has more than ${limits.jsonValues} values.`;
      throw httpError('HTTP_FIELD_LIMIT', reason, { hint: limitHint('jsonValues') });
    }
  }
}
