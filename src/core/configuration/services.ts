import { MillraceError } from '../../base/errors/index.ts';
import { service, type Kernel } from '../kernel/index.ts';
import { packageManager } from '../packages/index.ts';
import { ConfigurationManager } from './configuration-manager.ts';
import type { ConfigurationPath } from './lookup.ts';
import type { Origin } from './tree.ts';

export const configurationManager = service((kernel) => {
  const { rootPath, dataPath, temporaryPath, context, env, attempt } = kernel;
  return new ConfigurationManager({
    packageManager: packageManager(kernel),
    settings: kernel.options.settings,
    rootPath,
    dataPath,
    temporaryPath,
    context,
    env,
    attempt,
  });
});

export function setting<T = unknown>(kernel: Kernel, path: ConfigurationPath): T {
  return configurationManager(kernel).getConfiguration<T>('Settings', path);
}

export function settingOrigin(kernel: Kernel, path: ConfigurationPath): Origin | undefined {
  return configurationManager(kernel).originOf('Settings', path);
}

/** Gives an error about a setting the place where that is set. */
export function withSettingOrigin(kernel: Kernel, error: MillraceError): MillraceError {
  return error.subject?.kind === 'setting' ? error.with({ ...settingOrigin(kernel, error.subject.name) }) : error;
}

/** The same for what a step throws. */
export function readingSettings<T>(kernel: Kernel, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof MillraceError ? withSettingOrigin(kernel, error) : error;
  }
}

export function refuseErasedDefaults(kernel: Kernel): void {
  for (const erasure of configurationManager(kernel).erasures) kernel.refuse(erasure);
}

/** The schemas are too slow for every boot. After a value of the wrong type, they say which setting it was. */
export function settingBehind(kernel: Kernel, cause: unknown): MillraceError | undefined {
  if (!(cause instanceof TypeError)) return undefined;
  const problems = configurationManager(kernel).check();
  const problem = problems.find(({ code }) => code === 'CONFIGURATION_SETTING_INVALID');
  return problem?.with({ cause, hint: `The boot failed with: ${cause.message}` });
}
