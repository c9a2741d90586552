import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Dictionary } from '../../base/values/index.ts';
import { FRAMEWORK_PATH } from '../../base/files/index.ts';

interface FrameworkManifest {
  readonly version: string;
  readonly engines: Dictionary<string>;
  readonly dependencies: Dictionary<string>;
  readonly devDependencies: Dictionary<string>;
}

export function frameworkManifest(): FrameworkManifest {
  return JSON.parse(readFileSync(join(FRAMEWORK_PATH, 'package.json'), 'utf8')) as FrameworkManifest;
}
