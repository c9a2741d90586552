export { observed } from './diagnostics.ts';
export { lateWrite } from './errors.ts';
export {
  currentExecution,
  Execution,
  ExecutionSlot,
  isInExecution,
  onExecutionEnd,
  runInExecution,
} from './execution.ts';
export { callUnawaited, finishUnawaitedCalls, inOwnBlock } from './unawaited-work.ts';
