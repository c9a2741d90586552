// Runs in the thread of Node.js's module hooks, on the versions that need one.
import { createClassHooks } from './class-hooks.ts';

export const { resolve, load } = createClassHooks(async (source, options) =>
  (await import('esbuild')).transform(source, options),
);
