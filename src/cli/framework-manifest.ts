import { readFileSync } from 'node:fs';

interface FrameworkManifest {
  readonly version: string;
  readonly engines: Readonly<Record<string, string>>;
  readonly devDependencies: Readonly<Record<string, string>>;
}

export function frameworkManifest(): FrameworkManifest {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as FrameworkManifest;
}
