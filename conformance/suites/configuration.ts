import { Kernel } from '../../src/core/kernel/kernel.ts';
import { packageManager } from '../../src/core/packages/services.ts';
import { isPlainObject, type Dictionary } from '../../src/base/values/plain-data.ts';
import { ConfigurationManager } from '../../src/core/configuration/configuration-manager.ts';
import type { Processing } from '../../src/core/configuration/processing.ts';
import { PackageManager } from '../../src/core/packages/package-manager.ts';
import { createProject } from '../../test/support/project.ts';
import { asMap, type Case } from '../suite.ts';

interface ConfigurationCase extends Case {
  readonly env?: Dictionary<string> | [];
  readonly type: string;
  readonly path?: string | null;
  readonly register?: { readonly processing?: string; readonly allowSplitSource?: boolean };
}

export function run({ files, packages, context, env, type, path, register }: ConfigurationCase): Dictionary {
  const kernel = new Kernel({ rootPath: createProject(asMap(files), packages) });
  const { rootPath, dataPath, temporaryPath } = kernel;
  // The expected values leave out the framework's own defaults.
  const [, ...ownPackages] = packageManager(kernel).packages;
  const manager = new ConfigurationManager({
    packageManager: new PackageManager(ownPackages),
    context: context ?? 'Development',
    env: asMap(env),
    rootPath,
    dataPath,
    temporaryPath,
  });
  if (register) {
    const processing = register.processing?.replace(/Processing$/, '').toLowerCase() as Processing | undefined;
    manager.registerConfigurationType(type, processing, register.allowSplitSource);
  }
  const value = manager.getConfiguration(type, path ?? undefined);
  const contextPath = 'Neos.Flow.core.context.';
  const prefix = path ? `${path}.` : '';
  if (type !== 'Settings' || !contextPath.startsWith(prefix)) return { value };
  return { value: without(value, contextPath.slice(prefix.length).split('.').slice(0, -1)) };
}

/** Removes the value at a path, and the maps that are empty without it. */
function without(value: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined || !isPlainObject(value)) return value;
  const { [key]: child, ...others } = value;
  const remainder = rest.length === 0 ? {} : without(child, rest);
  return Object.keys(remainder ?? {}).length === 0 ? others : { ...others, [key]: remainder };
}
