export type { Container, PartClass, PartClasses, PartContext } from './container.ts';
export {
  Kernel,
  service,
  type ApplicationOptions,
  type Contributions,
  type FrameworkObject,
  type Module,
} from './kernel.ts';
export { runPhase, type Phase } from './phases.ts';
