import { didYouMean, missing, type MillraceError } from '../../base/errors/index.ts';
import { sortByPosition } from '../../base/values/index.ts';
import { isReplacedByFramework } from '../packages/index.ts';
import { configurationError } from './errors.ts';
import type { LoadRequest } from './load-request.ts';
import { branch, copyOf, leaf, listOf, mergeInto, originOfTree, treeAt, type Tree } from './tree.ts';

const SETTINGS_PATH = ['Neos', 'Flow', 'mvc', 'routes'];

/** One flat list: the application's routes, then those that the settings include, with all sub-routes filled in. */
export function loadRoutes(request: LoadRequest): Tree {
  const included = request.attempt(() => routesFromSettings(request)) ?? [];
  const flattened = flattenAll(request, [...routesIn(request, request.applicationPath, request.type), ...included], []);
  return listOf({ file: request.applicationPath, line: undefined }, flattened);
}

/** The most specific context comes first, because the first route that matches wins. */
function routesIn({ contexts, sources }: LoadRequest, configurationPath: string, name: string): Tree[] {
  const files = contexts.toReversed().flatMap((context) => sources.read(configurationPath, context, name));
  return files.flatMap((file) => [...file.children!.values()]);
}

function routesFromSettings({ settings, placeholders }: LoadRequest): Tree[] {
  const all = treeAt(settings(), ...SETTINGS_PATH)?.children ?? new Map<string, Tree>();
  const valueOf = (tree: Tree | undefined): unknown => tree && placeholders.valueOf(tree);
  const sorted = sortByPosition(new Map([...all].filter(([, entry]) => valueOf(entry) !== null)), {
    positionOf: (entry) => valueOf(treeAt(entry, 'position')),
    originOf: (key) => originOfTree(treeAt(all.get(key), 'position') ?? all.get(key)!),
  });
  return sorted.flatMap(([key, entry]) => {
    if (valueOf(entry) === false) return [];
    const route = branch(entry, [['name', leaf(entry, key)]]);
    if (isSet(entry, 'providerFactory')) {
      route.children!.set('providerFactory', treeAt(entry, 'providerFactory')!);
      route.children!.set('providerOptions', treeAt(entry, 'providerOptions') ?? branch(entry));
    } else {
      const options = branch(entry, [...(entry.children ?? []), ['package', leaf(entry, key)]]);
      route.children!.set('uriPattern', leaf(entry, `<${key}SubRoutes>`));
      route.children!.set('subRoutes', branch(entry, [[`${key}SubRoutes`, options]]));
    }
    return [route];
  });
}

/** @param including The files whose sub-routes are being filled in, to tell a circle. */
function flattenAll(request: LoadRequest, routes: readonly Tree[], including: readonly string[]): Tree[] {
  return routes.flatMap((route) => request.attempt(() => flatten(request, route, including)) ?? []);
}

function flatten(request: LoadRequest, route: Tree, including: readonly string[]): Tree[] {
  if (!route.children || (route.isList && route.children.size > 0)) {
    throw invalid(route, 'A route must be a map.', 'Start each route with "- name: …".');
  }
  if (!isSet(route, 'subRoutes')) return [route];
  const subRoutes = treeAt(route, 'subRoutes')!;
  if (!subRoutes.children) throw invalid(subRoutes, '"subRoutes" must be a map of placeholders to packages.');
  const provided: Tree[] = [];
  let combined = [route];
  for (const [placeholder, options] of subRoutes.children) {
    if (isSet(options, 'providerFactory')) {
      provided.push(options);
      continue;
    }
    const parents = combined;
    combined = includedRoutes(request, options, including).flatMap((subRoute) =>
      parents.flatMap((parent) => request.attempt(() => combine(parent, subRoute, placeholder, options)) ?? []),
    );
  }
  return [...provided, ...combined.filter((entry) => entry !== route || provided.length === 0)];
}

function includedRoutes(request: LoadRequest, options: Tree, including: readonly string[]): Tree[] {
  const [packageKey, suffix] = ['package', 'suffix'].map((key) => {
    const text = textAt(options, key);
    return text && String(request.placeholders.fill(text));
  });
  if (!packageKey) throw invalid(options, 'The sub-routes name no package.', 'Add "package: Acme.Blog".');
  const found = request.packageManager.find(packageKey);
  if (!found && isReplacedByFramework(packageKey)) return [];
  if (!found) {
    const keys = request.packageManager.packages.map(({ key }) => key);
    const reason = `Routes are included from "${packageKey}", and there is no such package.`;
    const problem = invalid(treeAt(options, 'package')!, reason, didYouMean(packageKey, keys));
    throw problem.with({ subject: missing('package', packageKey) });
  }
  const name = suffix ? `${request.type}.${suffix}` : request.type;
  const chain = [...including, `${found.key}/${name}.yaml`];
  if (including.includes(chain.at(-1)!)) throw invalid(options, `Sub-routes include themselves: ${chain.join(' → ')}.`);
  return flattenAll(request, routesIn(request, found.configurationPath, name), chain);
}

function combine(parent: Tree, subRoute: Tree, placeholder: string, options: Tree): Tree {
  const variables = [...(treeAt(options, 'variables')?.children ?? [])];
  const withVariables = (text: string): string =>
    variables.reduce((filled, [name, { value }]) => filled.split(`<${name}>`).join(String(value ?? '')), text);
  const names = [textAt(parent, 'name') ?? 'Unnamed Route', textAt(subRoute, 'name') ?? 'Unnamed Subroute'];
  const name = withVariables(names.join(' :: '));
  const [outer, inner] = [textAt(parent, 'uriPattern'), textAt(subRoute, 'uriPattern')];
  // A provider makes its routes later, so it can stand only where nothing would be put around them.
  if (isSet(subRoute, 'providerFactory') && outer === `<${placeholder}>`) return subRoute;
  if (outer === undefined || inner === undefined) {
    throw invalid(inner === undefined ? subRoute : parent, `The route "${name}" has no uriPattern.`);
  }
  const pattern = outer.split(`<${placeholder}>`).join(withVariables(inner));

  const own = branch(subRoute);
  for (const [key, child] of subRoute.children!) {
    own.children!.set(key, copyOf(child, key === 'defaults' || key === 'routeParts' ? withVariables : undefined));
  }
  own.children!.set('name', leaf(treeAt(subRoute, 'name') ?? subRoute, name));
  own.children!.set('uriPattern', leaf(treeAt(subRoute, 'uriPattern')!, inner ? pattern : pattern.replace(/\/+$/, '')));
  const route = copyOf(parent);
  // Merged by index, [POST] under [GET, PUT] would allow PUT as well.
  if (isSet(subRoute, 'httpMethods')) route.children!.delete('httpMethods');
  mergeInto(route, own);
  route.children!.delete('subRoutes');
  return route;
}

function isSet(tree: Tree, key: string): boolean {
  const child = treeAt(tree, key);
  return child?.children !== undefined || child?.value != null;
}

function textAt(tree: Tree, key: string): string | undefined {
  return treeAt(tree, key)?.value?.toString();
}

function invalid(tree: Tree, reason: string, hint?: string): MillraceError {
  return configurationError('CONFIGURATION_ROUTES_INVALID', reason, { ...originOfTree(tree), hint });
}
