import type { Dictionary } from '../../../base/values/index.ts';
import { viewsError } from '../errors.ts';
import type { ViewTarget } from '../view-target.ts';

const LEAVES_FOLDER = /(?:^|\/)\.\.[. ]*(?:\/|$)|\0/;

export interface PatternContext {
  readonly target: ViewTarget;
  /** The folders for `@templateRoot` and its like, by the placeholder's name. */
  readonly roots: Readonly<Dictionary<readonly string[]>>;
  /** `action`, `layout` or `partial`, and the custom placeholders. */
  readonly names: Readonly<Dictionary<string>>;
  /** Whether to try the subpackage's parents and the name without a format too, as for layouts and partials. */
  readonly bubbles: boolean;
}

/** The paths that a pattern stands for, in the order in which they are tried: all of one root before the next. */
export function expandPathPattern(pattern: string, { target, roots, names, bubbles }: PatternContext): string[] {
  const named = { ...packagePlaceholders(target.packageKey), ...checked(names) };
  const formats = bubbles ? [target.format, ''] : [target.format];
  const paths = rootCombinations(pattern, roots).flatMap((root) => {
    // A root is a real path, in which `@packages/…` of node_modules is no placeholder.
    const folders = mapValues(root, (folder) => folder.replace(/@(\w+)/g, (all, name: string) => named[name] ?? all));
    return placesOf(target, bubbles).flatMap((place) =>
      formats.map((format) => fill(pattern, { ...named, ...folders, ...checked({ ...place, format }) })),
    );
  });
  return [...new Set(paths)];
}

function packagePlaceholders(key: string): Dictionary<string> {
  const { package: packageKey } = checked({ package: key });
  const placeholders = { package: packageKey, packageKey, packageResourcesPath: `resource://${packageKey}` };
  return Object.assign(Object.create(null) as object, placeholders) as Dictionary<string>;
}

function rootCombinations(pattern: string, roots: PatternContext['roots']): Dictionary<string>[] {
  return Object.entries(roots)
    .filter(([name]) => pattern.includes(`@${name}`))
    .reduce<Dictionary<string>[]>(
      (combinations, [name, folders]) =>
        combinations.flatMap((combination) => folders.map((folder) => ({ ...combination, [name]: folder }))),
      [{}],
    );
}

/** From the most specific place to the least: the controller goes first, then the subpackage's parts from the end. */
function placesOf({ subpackageKey = '', controllerName }: ViewTarget, bubbles: boolean): Dictionary<string>[] {
  const places = [{ subpackage: subpackageKey, controller: controllerName }];
  const parts = subpackageKey.split('\\');
  for (let count = parts.length; bubbles && count >= 0; count--) {
    places.push({ subpackage: parts.slice(0, count).join('/'), controller: '' });
  }
  return places;
}

/** One pass, so that a placeholder in a value from the request stays text. */
function fill(pattern: string, values: Dictionary<string>): string {
  const names = Object.keys(values).sort((a, b) => b.length - a.length);
  const path = pattern.replace(/(\.?)@(\w+)/g, (all, dot: string, word: string) => {
    const name = names.find((candidate) => word.startsWith(candidate));
    if (name === undefined) return all;
    return (name === 'format' && values[name] === '' ? '' : dot) + values[name] + word.slice(name.length);
  });
  // Empty placeholders between literal dots could form a step upwards that no single value holds.
  if (LEAVES_FOLDER.test(path) && !LEAVES_FOLDER.test(Object.values(values).join('/') + `/${pattern}`)) {
    throw outsideRoot('path', path);
  }
  return path.replace(/(?<!^resource:)\/{2,}/g, '/');
}

function checked<Name extends string>(values: Readonly<Record<Name, string>>): Record<Name, string> {
  return mapValues(values, (value, name) => {
    const path = value.replaceAll('\\', '/');
    if (LEAVES_FOLDER.test(path) || (name === 'format' && path.includes('/'))) throw outsideRoot(name, value);
    return path;
  });
}

function outsideRoot(what: string, value: string): Error {
  return viewsError('VIEW_PATH_OUTSIDE_ROOT', `The ${what} ${JSON.stringify(value)} leads out of the template roots.`, {
    hint: 'To reach another folder, add it to the root paths or write "Vendor.Package:Name".',
  });
}

function mapValues<Name extends string>(
  values: Readonly<Record<Name, string>>,
  map: (value: string, name: string) => string,
): Record<Name, string> {
  const entries = Object.entries<string>(values).map(([name, value]) => [name, map(value, name)]);
  return Object.fromEntries(entries) as Record<Name, string>;
}
