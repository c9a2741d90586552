import { didYouMean, type MillraceError } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import {
  configuredPart,
  setting,
  settingOrigin,
  type BuiltInParts,
  type ConfiguredPart,
} from '../../core/configuration/index.ts';
import { securityError } from './errors.ts';

/** Below `Neos.Flow.security`. */
type Path = readonly string[];

export interface SecurityPartKind<Part> {
  readonly noun: string;
  readonly builtIn: BuiltInParts<Part>;
  /** What a class of the application must have. */
  readonly method: keyof Part & string;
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
  const name = [...SECURITY, ...path].join('.');
  return securityError('SECURITY_CONFIGURATION', `${name}: ${reason}`, {
    ...origin,
    subject: { kind: 'setting', name },
    hint,
  });
}

/** Ignoring a slip such as `requestPattern` would open a provider to every request. */
export function refuseMisspeltKeys(kernel: Kernel, path: Path, keys: readonly string[]): void {
  for (const key of enabledKeys(kernel, ...path)) {
    const hint = keys.includes(key) ? undefined : didYouMean(key, keys);
    if (hint) kernel.refuse(settingFault(kernel, [...path, key], 'There is no such setting.', hint));
  }
}

export function securityPart<Part>(
  kernel: Kernel,
  path: Path,
  { noun, builtIn, method }: SecurityPartKind<Part>,
  defaultName?: string,
): ConfiguredPart<Part> {
  const error = securityError.bind(undefined, 'SECURITY_CONFIGURATION');
  return configuredPart(kernel, [...SECURITY, ...path], { noun, builtIn, methods: [method], error }, defaultName);
}
