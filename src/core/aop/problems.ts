import { asWarning, contained, type Problem } from '../../base/errors/index.ts';
import type { Kernel } from '../kernel/index.ts';
import { aspects, weaver } from './services.ts';

const FLOW_CLASS = /\bNeos\\(?:Flow|FluidAdaptor)\\/;
const SETTING_DESIGNATOR = /\bsetting\(/;

export function aspectProblems(kernel: Kernel): Problem[] {
  const unused = unusedPointcuts(kernel).filter((problem) => !namesFlowClass(problem));
  return [...aspects(kernel).problems, ...weaver(kernel).tooBroad.map(asWarning), ...unused.map(contained)];
}

/** Without those that depend on a setting, which may be off on purpose. */
export function unusedPointcuts(kernel: Kernel): Problem[] {
  return weaver(kernel).unused.filter(({ subject }) => !SETTING_DESIGNATOR.test(subject!.name));
}

/** Policies from Flow open its widgets and login, which are open here anyway. */
export function namesFlowClass({ subject }: Problem): boolean {
  return FLOW_CLASS.test(subject!.name);
}
