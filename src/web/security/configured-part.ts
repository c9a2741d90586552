import type { MillraceError } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';

/** The `…Options` beside the name of a provider, token, pattern or entry point in the settings. */
export type Options = Readonly<Dictionary>;

/** Makes one of the framework's own parts at boot. `fault` gives an error that points to its options. */
export type PartFactory<Part> = (options: Options, fault: (reason: string) => MillraceError) => Part;

export type BuiltInParts<Part> = Readonly<Dictionary<PartFactory<Part>>>;

/** One instance serves all requests. A class of the application is created when it is first needed. */
export interface ConfiguredPart<Part> {
  readonly objectName: string;
  readonly options: Options;
  instance(): Part;
}

export function textOption(
  options: Options,
  name: string,
  fault: (reason: string) => Error,
  fallback?: string,
): string {
  const value = options[name] ?? fallback;
  if (typeof value === 'string' && value !== '') return value;
  throw fault(`The option "${name}" must be a text.`);
}
