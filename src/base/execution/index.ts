export { observed } from './diagnostics.ts';
export { isInScope, onScopeEnd, runInScope, ScopeSlot } from './execution.ts';
