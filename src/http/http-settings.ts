import type { MillraceError, SourceLocation } from '../base/errors/index.ts';
import { parseByteSize } from '../base/text/index.ts';
import { DEFAULT_LIMITS, type RequestLimits } from './bodies/limits.ts';
import { httpError } from './errors.ts';

const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Reads and checks the values under `Neos.Flow.http`. Numbers may be text, as they are from the environment. */
export class HttpSettings {
  constructor(
    private readonly read: (path: string) => unknown,
    private readonly originOf: (path: string) => SourceLocation | undefined,
  ) {}

  get limits(): RequestLimits {
    const sizes = Object.keys(DEFAULT_LIMITS).map((name) => [name, this.size(`limits.${name}`)]);
    return Object.fromEntries(sizes) as RequestLimits;
  }

  size(path: string): number {
    const bytes = parseByteSize(String(this.read(path)));
    if (bytes === undefined) throw this.invalid(path, 'a number, or a size such as 8M');
    return bytes;
  }

  get baseUri(): URL | undefined {
    const value = this.read('baseUri');
    if (!value) return undefined;
    if (typeof value === 'string' && /^https?:\/\//i.test(value) && URL.canParse(value)) return new URL(value);
    throw this.invalid('baseUri', 'an absolute URI such as https://example.com/');
  }

  /** A setting in seconds, as milliseconds. */
  duration(path: string): number {
    const text = String(this.read(path));
    if (!/^\d+(?:\.\d+)?$/.test(text)) throw this.invalid(path, 'a number of seconds');
    return Math.min(Math.ceil(Number(text) * 1000), MAX_TIMER_MILLISECONDS);
  }

  /** A list, which may be written as one text with commas. */
  list(path: string): string[] {
    const items: unknown[] = [this.read(path) || []].flat();
    if (!items.every((item) => typeof item === 'string')) throw this.invalid(path, 'a list of names');
    return items.flatMap((item) => item.split(/[\s,]+/)).filter(Boolean);
  }

  invalid(path: string, expected: string): MillraceError {
    const reason = `The setting Neos.Flow.http.${path} must be ${expected}, not ${JSON.stringify(this.read(path))}.`;
    const subject = { kind: 'setting', name: `Neos.Flow.http.${path}` } as const;
    return httpError('HTTP_SETTING_INVALID', reason, { ...this.originOf(path), subject });
  }
}
