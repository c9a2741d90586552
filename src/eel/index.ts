export { compile, evaluate, type Expression } from './compiler.ts';
export { EelContext, type EelHelper } from './context.ts';
export { standardHelpers } from './helpers/standard-helpers.ts';
export type { EelNode, Step } from './nodes.ts';
export { parse } from './parser.ts';
