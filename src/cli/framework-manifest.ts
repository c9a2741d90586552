import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Dictionary } from '../common/plain-data.ts';

interface FrameworkManifest {
  readonly version: string;
  readonly engines: Dictionary<string>;
  readonly dependencies: Dictionary<string>;
  readonly devDependencies: Dictionary<string>;
}

/** The folder of the npm package `millrace`. */
export const FRAMEWORK_PATH = resolve(import.meta.dirname, '../..');

export function frameworkManifest(): FrameworkManifest {
  return JSON.parse(readFileSync(join(FRAMEWORK_PATH, 'package.json'), 'utf8')) as FrameworkManifest;
}
