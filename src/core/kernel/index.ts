export {
  Kernel,
  service,
  type ApplicationOptions,
  type Container,
  type Contributions,
  type FrameworkObject,
  type Module,
} from './kernel.ts';
export { runPhase, type Phase } from './phases.ts';
