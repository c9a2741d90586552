export { MillraceError } from '../common/errors.ts';
export { compile, evaluate, type Expression } from './compiler.ts';
export { EelContext, type EelHelper } from './context.ts';
export { standardHelpers } from './helpers/standard-helpers.ts';
