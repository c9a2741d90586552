import type { MillraceError } from '../../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { service, type Kernel } from '../../kernel/index.ts';
import { setting, settingOrigin } from '../services.ts';
import { findPart, type PartKind, type PartReference } from './find-part.ts';

/** The `…Options` beside the name of a part in the settings. */
export type PartOptions = Readonly<Dictionary>;

/** Makes one of the framework's own parts at boot. `fault` gives an error that points to its options. */
export type PartFactory<Part> = (options: PartOptions, fault: (reason: string) => MillraceError) => Part;

export type BuiltInParts<Part> = Readonly<Dictionary<PartFactory<Part>>>;

/** One instance serves all requests. A class of the application is created when it is first needed. */
export interface ConfiguredPart<Part> {
  readonly objectName: string;
  readonly options: PartOptions;
  instance(): Part;
}

/** Not before the classes are loaded. */
export const partClasses = service((kernel) => kernel.contribution('container').partClasses);

export function settingReference(kernel: Kernel, path: readonly string[]): PartReference {
  // A key that is left out has no line of its own.
  const origin = settingOrigin(kernel, path) ?? settingOrigin(kernel, path.slice(0, -1));
  return { name: setting(kernel, path), label: path.join('.'), origin };
}

/** The part that a setting such as `token` names, with the `tokenOptions` beside it. */
export function configuredPart<Part>(
  kernel: Kernel,
  path: readonly string[],
  kind: PartKind<PartFactory<Part>>,
  defaultName?: string,
): ConfiguredPart<Part> {
  const reference = settingReference(kernel, path);
  const name = reference.name ?? defaultName;
  const { objectName, builtIn, verify } = findPart(partClasses(kernel), kind, { ...reference, name });

  const optionsPath = path.with(-1, `${path.at(-1)}Options`);
  const given = setting(kernel, optionsPath);
  const options = isPlainObject(given) ? given : {};
  const fault = (reason: string): MillraceError => {
    const { label, origin } = settingReference(kernel, optionsPath);
    return kind.error(`${label}: ${reason}`, { ...origin, subject: { kind: 'setting', name: label } });
  };

  let instance = builtIn?.(options, fault);
  const create = (): Part => verify(kernel.contribution('container').getShared(objectName));
  return { objectName, options, instance: () => (instance ??= create()) };
}

export function textOption(
  options: PartOptions,
  name: string,
  fault: (reason: string) => Error,
  fallback?: string,
): string {
  const value = options[name] ?? fallback;
  if (typeof value === 'string' && value !== '') return value;
  throw fault(`The option "${name}" must be a text.`);
}
