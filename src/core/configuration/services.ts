import { ConfigurationManager } from './configuration-manager.ts';
import type { ConfigurationPath } from './lookup.ts';
import type { Origin } from './tree.ts';
import { PackageManager } from '../packages/package-manager.ts';
import { service, type Kernel, type Wiring } from '../kernel/kernel.ts';

export const packageManager = service((kernel) => PackageManager.discover(kernel.rootPath, kernel.attempt));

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

export const configurationWiring: Wiring = {
  objects: {
    PackageManager: { type: PackageManager, create: packageManager },
    ConfigurationManager: { type: ConfigurationManager, create: configurationManager },
  },
  prepare(kernel) {
    for (const erasure of configurationManager(kernel).erasures) {
      kernel.attempt(() => {
        throw erasure;
      });
    }
  },
};
