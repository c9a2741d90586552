export { MillraceError } from './base/errors/index.ts';
export { compile, EelContext, evaluate, standardHelpers, type EelHelper, type Expression } from './eel/index.ts';
