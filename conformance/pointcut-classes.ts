import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Dictionary } from '../src/base/values/plain-data.ts';

export interface DescribedClass {
  readonly name: string;
  readonly package: string;
  readonly kind: 'class' | 'interface';
  readonly abstract: boolean;
  readonly extends: string | null;
  readonly implements: readonly string[];
  readonly methods: readonly { name: string; visibility: string; parameters: readonly string[] }[];
}

export interface ClassUniverse {
  readonly packages: readonly string[];
  readonly settings: Dictionary;
  readonly classes: readonly DescribedClass[];
}

export function readClassUniverse(directory: string): ClassUniverse {
  return JSON.parse(readFileSync(join(directory, 'pointcut-classes.json'), 'utf8')) as ClassUniverse;
}

/** The TypeScript files of the classes, by their path in an application. */
export function classFilesOf({ classes }: ClassUniverse): Dictionary<string> {
  const pathOf = (name: string): string => {
    const owner = classes.find((each) => each.name === name)!.package;
    return `Packages/${owner}/Classes/${name.slice(owner.length + 1).replaceAll('\\', '/')}.ts`;
  };
  return Object.fromEntries(classes.map((each) => [pathOf(each.name), sourceOf(each, pathOf)]));
}

function sourceOf(described: DescribedClass, pathOf: (name: string) => string): string {
  const toRoot = '../'.repeat(pathOf(described.name).split('/').length - 1);
  const parents = described.extends ? [described.extends] : [];
  const imports = [...parents, ...described.implements].map(
    (name) => `import { ${shortNameOf(name)} as ${aliasOf(name)} } from '${toRoot}${pathOf(name)}';`,
  );
  const isInterface = described.kind === 'interface';
  const heritage = isInterface
    ? clause('extends', [...parents, ...described.implements])
    : clause('extends', parents) + clause('implements', described.implements);
  const methods = described.methods.map(({ name, visibility, parameters }) => {
    const signature = `${name}(${parameters.map((parameter) => `${parameter}: unknown`).join(', ')}): void`;
    return isInterface ? `  ${signature};` : `  ${visibility} ${signature} {}`;
  });
  const head = `export ${described.abstract && !isInterface ? 'abstract ' : ''}${described.kind}`;
  return [...imports, `${head} ${shortNameOf(described.name)}${heritage} {`, ...methods, '}'].join('\n');
}

function clause(keyword: string, names: readonly string[]): string {
  return names.length > 0 ? ` ${keyword} ${names.map(aliasOf).join(', ')}` : '';
}

function shortNameOf(name: string): string {
  return name.split('\\').at(-1)!;
}

function aliasOf(name: string): string {
  return name.replaceAll('\\', '_');
}
