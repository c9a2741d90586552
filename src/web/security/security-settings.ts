import { didYouMean, type MillraceError } from '../../base/errors/index.ts';
import { canonicalObjectName, frameworkNameOf, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import { setting, settingOrigin } from '../../core/configuration/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import type { BuiltInParts, ConfiguredPart, Options } from './configured-part.ts';
import { securityError } from './errors.ts';

/** Below `Neos.Flow.security`. */
type Path = readonly string[];

export interface PartKind<Part> {
  readonly builtIn: BuiltInParts<Part>;
  /** What a class of the application must have. */
  readonly method: keyof Part & string;
  /** For a setting that is left out. */
  readonly defaultName?: string;
}

const SECURITY = ['Neos', 'Flow', 'security'];

export function securitySetting<T = unknown>(kernel: Kernel, ...path: Path): T {
  return setting<T>(kernel, [...SECURITY, ...path]);
}

/** The keys of a map in the settings, less those that `false` or `~` has switched off. */
export function enabledKeys(kernel: Kernel, ...path: Path): string[] {
  const entries = securitySetting<Dictionary | null>(kernel, ...path) ?? {};
  return Object.keys(entries).filter((key) => entries[key]);
}

export function settingFault(kernel: Kernel, path: Path, reason: string, hint?: string): MillraceError {
  const origin = settingOrigin(kernel, [...SECURITY, ...path]);
  return securityError('SECURITY_CONFIGURATION', `${[...SECURITY, ...path].join('.')}: ${reason}`, { ...origin, hint });
}

/** Ignoring a slip such as `requestPattern` would open a provider to every request. */
export function refuseMisspeltKeys(kernel: Kernel, path: Path, keys: readonly string[]): void {
  for (const key of enabledKeys(kernel, ...path)) {
    const hint = keys.includes(key) ? undefined : didYouMean(key, keys);
    if (hint) throw settingFault(kernel, [...path, key], 'There is no such setting.', hint);
  }
}

/** The part that a setting such as `token` names, with the `tokenOptions` beside it. */
export function configuredPart<Part>(kernel: Kernel, path: Path, kind: PartKind<Part>): ConfiguredPart<Part> {
  const name = String(securitySetting(kernel, ...path) ?? kind.defaultName ?? '');
  const optionsPath = path.with(-1, `${path.at(-1)}Options`);
  const given = securitySetting(kernel, ...optionsPath);
  const options: Options = isPlainObject(given) ? given : {};
  const shortName = frameworkNameOf(name) ?? name;
  if (Object.hasOwn(kind.builtIn, shortName)) {
    const part = kind.builtIn[shortName]!(options, (reason) => settingFault(kernel, optionsPath, reason));
    return { objectName: `Millrace\\${shortName}`, options, instance: () => part };
  }
  const objects = objectManager(kernel);
  const objectName = canonicalObjectName(name);
  if (!objects.has(objectName)) {
    const known = Object.keys(kind.builtIn);
    const hint = didYouMean(shortName, known) ?? `Use ${known.join(', ')} or the object name of a class.`;
    throw settingFault(kernel, path, name === '' ? 'It is missing.' : `There is no class ${name}.`, hint);
  }
  const type = objects.classOf(objectName);
  if (type && !(kind.method in type.prototype))
    throw settingFault(kernel, path, `${name} has no method ${kind.method}().`);
  let instance: Part | undefined;
  return { objectName, options, instance: () => (instance ??= objects.getShared<Part>(objectName)) };
}
