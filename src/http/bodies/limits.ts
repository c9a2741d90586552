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
}

export const DEFAULT_LIMITS: RequestLimits = {
  bodySize: 8 * 2 ** 20,
  uploadSize: 128 * 2 ** 20,
  fields: 10_000,
  jsonValues: 200_000,
  files: 100,
  depth: 32,
  arrayIndex: 1_000_000,
};

/** The hint of an error about a limit. */
export function limitHint(name: keyof RequestLimits): string {
  return `The limit is the setting Neos.Flow.http.limits.${name}.`;
}
