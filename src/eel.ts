export { MillraceError } from './base/errors/errors.ts';
export { compile, evaluate, type Expression } from './eel/compiler.ts';
export { EelContext, type EelHelper } from './eel/context.ts';
export { standardHelpers } from './eel/helpers/standard-helpers.ts';
