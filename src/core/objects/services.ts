import { ownAnnotationsOf, type Class } from '../../base/values/index.ts';
import { service, type FrameworkObject, type Kernel, type Module } from '../kernel/index.ts';
import { packageManager } from '../packages/index.ts';
import { configurationManager } from '../configuration/index.ts';
import { logger } from '../log/index.ts';
import { prototypePatches, reflection } from '../reflection/index.ts';
import { signalDispatcher } from '../signals/index.ts';
import { ObjectManager } from './object-manager.ts';

/** Completes each new instance of a framework's base class, whose constructor the application's subclass owns. */
export interface InstanceInitializer<T extends object = object> {
  readonly base: Class<T>;
  initialize(instance: T, type: Class): void;
}

const packageClasses = service((kernel) =>
  packageManager(kernel).packages.flatMap(({ namespace }) => reflection(kernel).classOf(`${namespace}\\Package`) ?? []),
);

function frameworkObjectsOf({ objects = {}, middleware = {} }: Module): [string, FrameworkObject][] {
  return [
    ...Object.entries(objects),
    ...Object.entries(middleware).map(([name, create]): [string, FrameworkObject] => [name, { create }]),
  ];
}

export const objectManager = service((kernel) => {
  const provided = kernel.modules.flatMap(frameworkObjectsOf);
  const classes = reflection(kernel);
  const singletons = kernel.contributions('singletonBases').flat();
  const entryPoints = kernel.contributions('entryPointBases').flat();
  const manager = new ObjectManager({
    reflection: classes,
    configuration: configurationManager(kernel),
    patches: prototypePatches(kernel),
    genericBases: kernel.contributions('genericBases').flat(),
    replacements: kernel.options.objects ?? [],
    provided: new Map(
      provided.map(([name, { type, scope = 'singleton', create }]) => [
        `Millrace\\${name}`,
        { type, scope, create: () => create(kernel) },
      ]),
    ),
    isSingleton: (type: Class) =>
      singletons.some((base) => classes.isSubtypeOf(type, `Millrace\\${base}`)) ||
      ownAnnotationsOf(type, 'aspect').length > 0 ||
      packageClasses(kernel).includes(type),
    isEntryPoint: (objectName) =>
      /\\(?:(?:Controller|Command)\\.*Controller|ViewHelpers\\.*ViewHelper)$/.test(objectName) ||
      entryPoints.some((base) => classes.isSubtypeOf(objectName, `Millrace\\${base}`)),
    report: (error) => logger(kernel).error('An initializeObject() that nobody waited for has failed', { error }),
  });
  for (const { base, initialize } of kernel.contributions('instanceInitializers').flat()) {
    manager.prepareInstancesOf(base, initialize);
  }
  kernel.onShutdown(() => manager.shutdown());
  return manager;
});

/** Starts the packages' backends, boots the packages in load order, and then readies the singletons that need it. */
export async function startObjects(kernel: Kernel): Promise<void> {
  const objects = objectManager(kernel);
  // Registered after the other modules' steps, so that `shutdownObject` can still use them.
  kernel.onShutdown(() => objects.shutdown());
  const emitReady = signalDispatcher(kernel).declare('Millrace\\ConfigurationManager', 'configurationManagerReady');
  for (const startBackends of kernel.contributions('backendStarter')) await startBackends();
  for (const type of packageClasses(kernel)) {
    await objects.startSingletons(type);
    await objects.get<{ boot?(): unknown }>(type).boot?.();
  }
  await emitReady(configurationManager(kernel));
  await objects.startSingletons();
}
