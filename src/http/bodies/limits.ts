import type { MillraceError } from '../../base/errors/index.ts';
import { httpError } from '../errors.ts';

/** `Neos.Flow.http.limits`, with sizes in bytes. */
export interface RequestLimits {
  /** A form or JSON body, or all fields of a multipart body together. */
  readonly bodySize: number;
  /** All files of a request together. */
  readonly uploadSize: number;
  readonly fields: number;
  readonly jsonValues: number;
  readonly files: number;
  readonly depth: number;
  readonly arrayIndex: number;
  /** The characters of one key: `tags` in `post[tags][]`, or the name of a JSON member. */
  readonly keyLength: number;
  /** The values in one text such as `a,b,c` that is mapped to a list. */
  readonly listItems: number;
  /** The values in all such texts together. */
  readonly totalListItems: number;
  /** The errors that mapping and validation collect before they stop. */
  readonly errors: number;
}

export const DEFAULT_LIMITS: RequestLimits = {
  bodySize: 8 * 2 ** 20,
  uploadSize: 128 * 2 ** 20,
  fields: 10_000,
  jsonValues: 200_000,
  files: 100,
  depth: 32,
  arrayIndex: 1_000_000,
  keyLength: 4096,
  listItems: 1000,
  totalListItems: 200_000,
  errors: 500,
};

/** The hint of an error about a limit. */
export function limitHint(name: keyof RequestLimits): string {
  return `The limit is the setting Neos.Flow.http.limits.${name}.`;
}

export function pastFieldLimit(name: keyof RequestLimits, reason: string): MillraceError {
  return httpError('HTTP_FIELD_LIMIT', reason, { hint: limitHint(name) });
}
