export { CheckingKernel } from './checking-kernel.ts';
export type { Container, PartClass, PartClasses, PartContext } from './container.ts';
export {
  Kernel,
  service,
  type ApplicationOptions,
  type Contributions,
  type FrameworkObject,
  type Module,
} from './kernel.ts';
export { judgeProblems, runPhase, type Phase } from './phases.ts';
