import { ownAnnotationsOf, type Class } from '../../base/values/annotations.ts';
import { ObjectManager } from './object-manager.ts';
import { SignalDispatcher } from '../signals/signal-dispatcher.ts';
import { service, type Kernel, type Wiring } from '../kernel/kernel.ts';
import { loadClasses, prototypePatches, reflection } from '../reflection/services.ts';
import { configurationManager, packageManager } from '../configuration/services.ts';
import { logger } from '../log/services.ts';

export { reflection };

/** The base classes whose subclasses the framework creates by name. */
const ENTRY_POINTS = ['ActionController', 'CommandController', 'ViewHelper', 'Middleware', 'Validator'];

/** The base classes whose subclasses serve every request with one instance. */
const SINGLETONS = ['Repository', 'ViewHelper', 'ConditionViewHelper', 'Middleware'];

const packageClasses = service((kernel) =>
  packageManager(kernel).packages.flatMap(({ namespace }) => reflection(kernel).classOf(`${namespace}\\Package`) ?? []),
);

export const objectManager = service((kernel) => {
  const provided = kernel.wirings.flatMap(({ objects = {} }) => Object.entries(objects));
  const classes = reflection(kernel);
  return new ObjectManager({
    reflection: classes,
    configuration: configurationManager(kernel),
    patches: prototypePatches(kernel),
    replacements: kernel.options.objects ?? [],
    provided: new Map(
      provided.map(([name, { type, scope = 'singleton', create }]) => [
        `Millrace\\${name}`,
        { type, scope, create: () => create(kernel) },
      ]),
    ),
    isSingleton: (type: Class) =>
      SINGLETONS.some((base) => classes.isSubtypeOf(type, `Millrace\\${base}`)) ||
      ownAnnotationsOf(type, 'aspect').length > 0 ||
      packageClasses(kernel).includes(type),
    isEntryPoint: (objectName) =>
      /\\(?:(?:Controller|Command)\\.*Controller|ViewHelpers\\.*ViewHelper)$/.test(objectName) ||
      ENTRY_POINTS.some((base) => classes.isSubtypeOf(objectName, `Millrace\\${base}`)),
    report: (error) => logger(kernel).error('An initializeObject() that nobody waited for has failed', { error }),
  });
});

export const signalDispatcher = service((kernel) => new SignalDispatcher(reflection(kernel), objectManager(kernel)));

/** Boots the packages in load order, and then readies the singletons that need it. */
export async function startObjects(kernel: Kernel): Promise<void> {
  const objects = objectManager(kernel);
  // Registered after the other subsystems' steps, so that `shutdownObject` can still use them.
  kernel.onShutdown(() => objects.shutdown());
  const emitReady = signalDispatcher(kernel).declare('Millrace\\ConfigurationManager', 'configurationManagerReady');
  for (const type of packageClasses(kernel)) {
    await objects.startSingletons(type);
    await objects.get<{ boot?(): unknown }>(type).boot?.();
  }
  await emitReady(configurationManager(kernel));
  await objects.startSingletons();
}

export const objectsWiring: Wiring = {
  objects: {
    ObjectManager: { type: ObjectManager, create: objectManager },
    SignalDispatcher: { type: SignalDispatcher, create: signalDispatcher },
  },
  async prepare(kernel) {
    await loadClasses(kernel);
    const objects = objectManager(kernel);
    kernel.onShutdown(() => objects.shutdown());
    objects.installFieldInjection();
    signalDispatcher(kernel).install(prototypePatches(kernel), (error) =>
      logger(kernel).error('A slot of a synchronous signal has failed', { error }),
    );
  },
  // Not in `prepare`, after which `millrace check` asks for all the problems.
  start(kernel) {
    const [problem] = objectManager(kernel).check();
    if (problem) throw problem;
  },
};
