export { observed } from './diagnostics.ts';
export { ExecutionSlot, isInExecution, onExecutionEnd, runInExecution } from './execution.ts';
