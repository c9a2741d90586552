import { Aspects } from './aspects.ts';
import { aopError } from './errors.ts';
import { PointcutCompiler, type PointcutEnvironment } from './pointcuts/pointcut-compiler.ts';
import { Weaver } from './weaver.ts';
import { service, type Wiring } from '../kernel/kernel.ts';
import { prototypePatches, reflection, warnAtBoot } from '../reflection/services.ts';
import { setting } from '../configuration/services.ts';
import { objectManager, startObjects } from '../objects/services.ts';

const environment = service((kernel): PointcutEnvironment => ({
  reflection: reflection(kernel),
  objects: objectManager(kernel),
  setting: (path) => setting(kernel, path),
}));

export const pointcutCompiler = service((kernel) => new PointcutCompiler(environment(kernel)));

/** Takes guards until the aspects' `prepare`, which is the last. */
export const weaver = service((kernel) => new Weaver(reflection(kernel), prototypePatches(kernel)));

export const aspects = service((kernel) => new Aspects(environment(kernel), pointcutCompiler(kernel), weaver(kernel)));

export const aspectsWiring: Wiring = {
  prepare(kernel) {
    aspects(kernel).introduce(prototypePatches(kernel));
    weaver(kernel).weave();
  },
  async start(kernel) {
    const [problem] = aspects(kernel).problems;
    if (problem) throw problem;
    for (const warning of weaver(kernel).tooBroad) warnAtBoot(kernel, warning);
    const [shared] = prototypePatches(kernel).contested;
    if (shared) {
      const reason = `Another application in this process is running with the same classes, such as ${shared.name}.`;
      const hint = 'Their advice, signals and injected fields now serve this one. Shut the other down first.';
      warnAtBoot(kernel, aopError('ASPECT_SHARED_CLASSES', reason, { hint }));
    }
    // Last of all, so that packages and services start with every subsystem running and all advice in place.
    await startObjects(kernel);
  },
};
