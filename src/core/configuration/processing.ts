import type { Package } from '../packages/index.ts';
import type { LoadRequest } from './load-request.ts';
import { loadRoutes } from './routes.ts';
import { appendTo, branch, listOf, mergeInto, treeAt, treeFromValue, type Origin, type Tree } from './tree.ts';

/** How the files of a configuration type are put together. */
export type Processing = 'default' | 'settings' | 'objects' | 'policy' | 'routes' | 'append';

export const loaders: Readonly<Record<Processing, (request: LoadRequest) => Tree>> = {
  default: (request) => mergeFolders(branch(rootOrigin(request)), filesByFolder(request)),
  settings: loadSettings,
  objects: loadObjects,
  policy: (request) =>
    filesByFolder(request)
      .flat()
      .reduce(mergePolicy, branch(rootOrigin(request))),
  routes: loadRoutes,
  append: (request) =>
    filesByFolder(request)
      .flat()
      .reduce(appendTo, listOf(rootOrigin(request), [])),
};

function rootOrigin({ applicationPath }: LoadRequest): Origin {
  return { file: applicationPath, line: undefined };
}

/** For each context, the packages in load order and then the application. */
function filesByFolder(request: LoadRequest, packages: readonly Package[] = request.packageManager.packages): Tree[][] {
  const paths = [...packages.map(({ configurationPath }) => configurationPath), request.applicationPath];
  return request.contexts.flatMap((context) => paths.map((path) => request.sources.read(path, context, request.type)));
}

/** The split files of one folder merge with each other first. */
function mergeFolders(base: Tree, folders: readonly Tree[][]): Tree {
  for (const files of folders) if (files.length > 0) mergeInto(base, files.reduce(mergeInto));
  return base;
}

/** A package without a settings file has an empty map under its key. */
function loadSettings(request: LoadRequest): Tree {
  const settings = branch(rootOrigin(request));
  filesByFolder(request).forEach((files, index) => {
    // The first folders are those of the packages.
    const entry = files.length === 0 ? request.packageManager.packages[index] : undefined;
    if (entry && !treeAt(settings, ...entry.key.split('.'))) {
      const empty = entry.key.split('.').reduceRight((inner, name) => ({ [name]: inner }), {});
      mergeInto(settings, treeFromValue(empty, { file: entry.manifestFile, line: undefined }));
    }
    mergeFolders(settings, [files]);
  });
  return settings;
}

/** Each package has a map of its own, and the application's files apply to them all. */
function loadObjects(request: LoadRequest): Tree {
  const byPackage = request.packageManager.packages.map((entry) => {
    const objects = branch({ file: entry.manifestFile, line: undefined });
    return [entry.key, mergeFolders(objects, filesByFolder(request, [entry]))] as const;
  });
  return branch(rootOrigin(request), byPackage);
}

/** The privileges of a role add up, so that no file can take the place of another's DENY by accident. */
function mergePolicy(policy: Tree, addition: Tree): Tree {
  for (const [name, role] of treeAt(addition, 'roles')?.children ?? []) {
    const [existing, added] = [treeAt(policy, 'roles', name, 'privileges'), treeAt(role, 'privileges')];
    if (!existing?.children || !added?.children) continue;
    treeAt(policy, 'roles', name)!.children!.delete('privileges');
    role.children!.set('privileges', appendTo(existing, added));
  }
  return mergeInto(policy, addition);
}
