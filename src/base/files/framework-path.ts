import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** The folder of the npm package `millrace`. Asked for by name, since sources and bundles lie at different depths. */
export const FRAMEWORK_PATH = dirname(createRequire(import.meta.url).resolve('millrace/package.json'));
