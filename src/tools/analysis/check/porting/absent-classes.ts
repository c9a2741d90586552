import { relative, sep } from 'node:path';
import { positionAt } from '../../../../base/errors/index.ts';
import type { Package } from '../../../../core/packages/index.ts';
import { filesBelow, roughTextOf } from '../project-files.ts';

/** A class that has a file and yet is not loaded: it is still PHP, or its TypeScript is broken. */
export interface AbsentClass {
  readonly objectName: string;
  readonly owner: Package;
  readonly file: string;
  readonly line: number;
  readonly isPhp: boolean;
  readonly isAbstract: boolean;
  /** The name of its parent, without a namespace. */
  readonly parent: string | undefined;
  readonly usesTraits: boolean;
  readonly actionNames: readonly string[];
}

const PHP_COMMENT = /^[ \t]*\/\*[^]*?\*\/|^[ \t]*\/\/.*/gm;
const PHP_NAMESPACE = /\bnamespace\s+([\w\\]+)\s*[;{]/;
const PHP_DECLARATION =
  /(?<=^|[;\]])[ \t]*((?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum))\s+(\w+)(?:\s+extends\s+(?:[\w\\]*\\)?(\w+))?/m;
const PHP_ACTION = /(?<!(?:private|protected)\s+)\bfunction\s+(?!initialize)(\w+)Action\s*\(/g;
const EXPORTED_TYPE = /\bexport\s+(?:abstract\s+)?(?:class|interface)\s+(\w+)/g;

/** Flow allows one class for each file, so patterns tell enough without a parser of PHP. */
export function findPhpClasses(owner: Package): AbsentClass[] {
  const files = filesBelow(owner.classesPath).filter((file) => file.endsWith('.php'));
  return files.flatMap((file) => {
    const source = roughTextOf(file).replace(PHP_COMMENT, (comment) => comment.replace(/[^\n]/g, ''));
    const declaration = PHP_DECLARATION.exec(source);
    const namespace = PHP_NAMESPACE.exec(source)?.[1];
    if (!declaration || namespace === undefined) return [];
    return {
      objectName: `${namespace}\\${declaration[2]}`,
      owner,
      file,
      line: positionAt(source, declaration.index).line,
      isPhp: true,
      isAbstract: /abstract|interface|trait/.test(declaration[1]!),
      parent: declaration[3],
      usesTraits: /[{;]\s*use\s+[\w\\]/.test(source.slice(declaration.index)),
      actionNames: Array.from(source.matchAll(PHP_ACTION), ([, name]) => name!),
    };
  });
}

/** What a TypeScript file that doesn't load would have declared. Nothing is known of their members. */
export function classesInBrokenFile(file: string, classesPath: string, owner: Package): AbsentClass[] {
  const parts = relative(classesPath, file)
    .replace(/\.\w+$/, '')
    .split(sep);
  const names = new Set([parts.pop()!, ...Array.from(roughTextOf(file).matchAll(EXPORTED_TYPE), ([, name]) => name!)]);
  const unknown = { line: 1, isPhp: false, isAbstract: false, parent: undefined, usesTraits: false, actionNames: [] };
  return [...names].map((name) => ({
    objectName: [owner.namespace, ...parts, name].join('\\'),
    owner,
    file,
    ...unknown,
  }));
}
