export type { AdvisableMethod } from './advisable-methods.ts';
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
export { globalObjectOf, type GlobalObject } from './global-objects.ts';
export { JoinPoint } from './join-point.ts';
export { aopModule } from './module.ts';
export { conditionProperty, unloadedRelationOf } from './pointcuts/condition-values.ts';
export { holds, type Call, type Match, type PropertyReader } from './pointcuts/match.ts';
export { PointcutCompiler, type PointcutFilter } from './pointcuts/pointcut-compiler.ts';
export { functionFieldsOf, missingArgumentsOf, type MissingArgument } from './pointcuts/pointcut-gaps.ts';
export type { Operand } from './pointcuts/pointcut-tree.ts';
export { Pointcut } from './pointcuts/pointcut.ts';
export { namesFlowClass, unusedPointcuts } from './problems.ts';
export { aspects, pointcutCompiler, weaver } from './services.ts';
export type { Guard } from './weaver.ts';
