import { posix } from 'node:path';
import { parseSync } from 'oxc-parser';
import type { Module } from '../src/core/kernel/index.ts';
import { dialects } from '../src/data/database/dialects/dialects.ts';

/** A feature imports only from the rows above its own, and within its row from those to its left. */
const ROWS = [
  ['base/errors', 'base/async', 'base/values', 'base/text', 'base/files', 'base/execution'],
  ['php'],
  ['fluid', 'eel'],
  ['core/kernel', 'core/packages', 'core/configuration', 'core/log', 'core/reflection'],
  ['core/signals', 'core/objects', 'core/aop', 'core/signing', 'core/console'],
  ['http'],
  ['data/database', 'data/persistence', 'data/cache', 'data/resources'],
  ['web/i18n', 'web/session', 'web/validation', 'web/mapping', 'web/routing'],
  ['web/mvc', 'web/views', 'web/security', 'web/forms'],
  ['application'],
  ['tools/analysis', 'tools/kickstart', 'tools/server', 'tools/cli', 'tools/testing'],
];
const FEATURES = ROWS.flat();

/** A template's nodes hold nodes, and a partial renders partials, so the files of these call each other. */
const RECURSIVE_FOLDERS = ['src/fluid/compiler', 'src/fluid/runtime'];
const MAX_FILES_IN_FOLDER = 19;

/** Only here may code tell one database engine from another. */
const DIALECTS_FOLDER = 'src/data/database/dialects/';
const ENGINE = `(?:${Object.keys(dialects).join('|')})`;
const ENGINE_TESTS = [
  new RegExp(`(['"])${ENGINE}\\1`),
  new RegExp(`(?:^|[{,])\\s*${ENGINE}: `),
  new RegExp(`\\bdialects[./]${ENGINE}\\b`),
  /\b(?:database|database\(kernel\)|dialect)\.engine\s*[!=]==/,
];
const COMMENT_LINE = /^\s*(\/\/|\/?\*)/;

type Graph = ReadonlyMap<string, readonly string[]>;
type ModuleNeeds = Pick<Module, 'name' | 'needs'>;

/** Where sources, given by their paths from `src/` on, break the architecture. */
export function importProblems(sources: ReadonlyMap<string, string>, modules: readonly ModuleNeeds[]): string[] {
  const graph = new Map([...sources].map(([file, source]) => [file, importsOf(file, source)]));
  const misplaced = [...graph.keys()].filter((file) => !isEntryPoint(file) && featureOf(file) === undefined);
  return [
    ...misplaced.map((file) => `${file}: its folder is in no row`),
    ...[...graph].flatMap(([file, targets]) => targets.flatMap((target) => faultOf(file, target, modules) ?? [])),
    ...[...sources].flatMap(([file, source]) => engineTestsIn(file, source)),
    ...circlesIn(graph).map((circle) => `${circle[0]}: is in the circle ${circle.join(' → ')}`),
    ...crowdedFolders([...graph.keys()]).map((folder) => `${folder}: has more than ${MAX_FILES_IN_FOLDER} files`),
  ];
}

function importsOf(file: string, source: string): string[] {
  const { module } = parseSync(file, source);
  return [
    ...module.staticImports.map((statement) => statement.moduleRequest.value),
    ...module.staticExports.flatMap(({ entries }) => entries.flatMap((entry) => entry.moduleRequest?.value ?? [])),
    ...module.dynamicImports.map(({ moduleRequest }) => source.slice(moduleRequest.start + 1, moduleRequest.end - 1)),
  ].flatMap((specifier) => {
    if (specifier.startsWith('.')) return posix.join(posix.dirname(file), specifier);
    return /^millrace(\/|$)/.test(specifier) ? specifier : [];
  });
}

const isEntryPoint = (file: string): boolean => posix.dirname(file) === 'src';
const featureOf = (file: string): string | undefined => FEATURES.find((name) => file.startsWith(`src/${name}/`));

function faultOf(file: string, target: string, modules: readonly ModuleNeeds[]): string | undefined {
  const [from, to] = [featureOf(file), featureOf(target)];
  if (to === undefined) return `${file}: imports ${target}, which is part of no feature`;
  if (from === to) return undefined;
  if (posix.basename(target) !== 'index.ts') return `${file}: imports ${target}, and not the index of "${to}"`;
  if (from === undefined) return undefined;
  if (FEATURES.indexOf(to) > FEATURES.indexOf(from)) return `${file}: "${from}" may not import "${to}"`;

  const [user, used] = [from, to].map((feature) => modules.find(({ name }) => name === posix.basename(feature)));
  if (!user || !used || user.name === 'application' || allNeedsOf(user, modules).includes(used.name)) return undefined;
  return `${file}: the module "${user.name}" does not say that it needs "${used.name}"`;
}

function allNeedsOf({ needs }: ModuleNeeds, modules: readonly ModuleNeeds[]): string[] {
  const needed = modules.filter(({ name }) => needs.includes(name));
  return [...new Set([...needs, ...needed.flatMap((module) => allNeedsOf(module, modules))])];
}

function engineTestsIn(file: string, source: string): string[] {
  if (file.startsWith(DIALECTS_FOLDER)) return [];
  return source.split('\n').flatMap((line, index) => {
    const isTest = !COMMENT_LINE.test(line) && ENGINE_TESTS.some((pattern) => pattern.test(line));
    return isTest ? `${file}:${index + 1}: names a database engine, and should ask its dialect` : [];
  });
}

function circlesIn(graph: Graph): string[][] {
  const circles: string[][] = [];
  const done = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    if (path.includes(file) || done.has(file)) return;
    for (const target of new Set(graph.get(file))) if (!isMeantRecursion(file, target)) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

function isMeantRecursion(file: string, target: string): boolean {
  return [file, target].every((each) => RECURSIVE_FOLDERS.includes(posix.dirname(each)));
}

function crowdedFolders(files: readonly string[]): string[] {
  const folders = files.map((file) => posix.dirname(file));
  return [...new Set(folders)].filter((name) => folders.filter((each) => each === name).length > MAX_FILES_IN_FOLDER);
}
