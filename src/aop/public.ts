export {
  after,
  afterReturning,
  afterThrowing,
  around,
  aspect,
  before,
  defineAnnotation,
  introduce,
  pointcut,
} from './decorators.ts';
export { JoinPoint } from './join-point.ts';
export type { PointcutFilter } from './pointcut-compiler.ts';
