import { service, type Kernel } from '../kernel/index.ts';
import { setting } from '../configuration/index.ts';
import { warnAtBoot } from '../log/index.ts';
import { prototypePatches, reflection } from '../reflection/index.ts';
import { objectManager } from '../objects/index.ts';
import { Aspects } from './aspects.ts';
import { aopError } from './errors.ts';
import { PointcutCompiler, type PointcutEnvironment } from './pointcuts/pointcut-compiler.ts';
import { Weaver } from './weaver.ts';

const environment = service((kernel): PointcutEnvironment => ({
  reflection: reflection(kernel),
  objects: objectManager(kernel),
  setting: (path) => setting(kernel, path),
}));

export const pointcutCompiler = service((kernel) => new PointcutCompiler(environment(kernel)));

export const weaver = service((kernel) => new Weaver(reflection(kernel), prototypePatches(kernel)));

export const aspects = service((kernel) => new Aspects(environment(kernel), pointcutCompiler(kernel), weaver(kernel)));

export function weaveAspects(kernel: Kernel): void {
  for (const guard of kernel.attempt(() => kernel.contributions('guard')) ?? []) weaver(kernel).addGuard(guard);
  aspects(kernel).introduce(prototypePatches(kernel));
  weaver(kernel).weave();
}

export function warnOfSharedClasses(kernel: Kernel): void {
  const [shared] = prototypePatches(kernel).contested;
  if (!shared) return;
  const reason = `Another application in this process is running with the same classes, such as ${shared.name}.`;
  const hint = 'Outside of requests, commands and runs, their advice, signals and injected fields serve this one.';
  warnAtBoot(kernel, aopError('ASPECT_SHARED_CLASSES', reason, { hint }));
}
