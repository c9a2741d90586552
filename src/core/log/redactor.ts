import { entriesWithoutSecrets, type Dictionary } from '../../base/values/index.ts';

const REDACTED = '[redacted]';
const MAX_DEPTH = 8;
const MAX_VALUES = 2000;
const MAX_TEXT_LENGTH = 16_384;
/** Once the texts and keys of an entry add up to this, further ones are cut to a short length. */
const MAX_TOTAL_LENGTH = 32_768;
const SHORT_LENGTH = 200;
/** In a query, a form body, a cookie or a connection string. */
const PARAMETER_NAME = /(?<![^\s?&;])[^\s?&;=]+=/g;
const PARAMETER_VALUE = /^(?:"[^"]*"|'[^']*'|[^\s&;"']*)/;

const normalise = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

/** Turns anything into plain data of bounded size that holds no secrets. */
export class Redactor {
  readonly #secretNames: readonly string[];

  /** @param secretNames A key is secret if it contains one of these, whatever its case, dashes and underscores. */
  constructor(secretNames: readonly string[]) {
    this.#secretNames = secretNames.map(normalise);
  }

  /** Blanks passwords in URLs, secret `name=value` pairs and the credentials of Authorization headers. */
  text(text: string): string {
    const blanked = text
      .slice(0, MAX_TEXT_LENGTH)
      .replace(/(:\/\/[^\s:/@]*:)[^\s/]+@/g, `$1${REDACTED}@`)
      .replace(/\b(Bearer|Basic) [\w.~+/=-]{12,}/g, `$1 ${REDACTED}`);
    return this.#withoutSecretParameters(blanked);
  }

  data(data: object): Dictionary {
    let budget = MAX_VALUES;
    let room = MAX_TOTAL_LENGTH;
    const fitted = (text: string): string => {
      const kept = text.slice(0, Math.min(Math.max(room, SHORT_LENGTH), MAX_TEXT_LENGTH));
      room -= kept.length;
      return kept;
    };
    const clean = (value: unknown, ancestors: readonly object[]): unknown => {
      budget--;
      if (typeof value === 'string') return fitted(this.text(value));
      if (typeof value === 'function') return '[function]';
      if (typeof value !== 'object' || value === null || value instanceof Date) return value;
      if (value instanceof URL) return this.text(value.href);
      if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;
      if (ancestors.includes(value)) return '[circular]';
      if (ancestors.length >= MAX_DEPTH || budget <= 0) return '[truncated]';
      const path = [...ancestors, value];
      if (Array.isArray(value) || value instanceof Set) {
        return [...value].slice(0, budget).map((item) => clean(item, path));
      }
      const entries = entriesOf(value).slice(0, budget);
      return Object.fromEntries(
        entries.map(([key, item]) => [fitted(key), this.#isSecret(key) ? REDACTED : clean(item, path)]),
      );
    };
    return clean(data, []) as Dictionary;
  }

  /** The search goes on inside a harmless value, which may be a URL with parameters of its own. */
  #withoutSecretParameters(text: string): string {
    let result = '';
    let copied = 0;
    for (const { 0: name, index } of text.matchAll(PARAMETER_NAME)) {
      if (index < copied || !this.#isSecret(name)) continue;
      const start = index + name.length;
      result += text.slice(copied, start) + REDACTED;
      copied = start + PARAMETER_VALUE.exec(text.slice(start))![0].length;
    }
    return result + text.slice(copied);
  }

  #isSecret(key: string): boolean {
    const name = normalise(key);
    return this.#secretNames.some((secret) => name.includes(secret));
  }
}

function entriesOf(value: object): [string, unknown][] {
  if (value instanceof Map || value instanceof Headers) return [...value].map(([key, item]) => [String(key), item]);
  if (!(value instanceof Error)) return entriesWithoutSecrets(value);
  // Drivers attach queries and their parameters to errors, so only these fields are taken.
  const { name, message, code, stack, cause, errors } = value as Error & { code?: unknown; errors?: unknown };
  return Object.entries({ name, message, code, stack, cause, errors }).filter(([, item]) => item !== undefined);
}
