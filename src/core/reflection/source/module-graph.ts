import { basename, dirname, join, relative, sep } from 'node:path';
import { ResolverFactory, type NapiResolveOptions } from 'oxc-resolver';
import type { Dictionary } from '../../../base/values/index.ts';
import { readTextFile } from '../../../base/files/index.ts';
import type { UnresolvedImport } from '../facts.ts';
import { PACKAGE_FACTS_FILE, type ClassFile } from '../loading/class-files.ts';
import { lineOfImport } from '../loading/load-failure.ts';
import { PathAliases } from '../loading/path-aliases.ts';
import { readCachedRecord, readRecord, stampOf, writeRecord } from '../loading/records.ts';
import type { ModuleSummary } from './module-summary.ts';
import type { Modules } from './name-resolver.ts';
import { summariseModule } from './summarise-module.ts';

interface CachedSummary {
  readonly stamp: string | undefined;
  readonly summary: ModuleSummary;
}

const TYPE_RESOLUTION: NapiResolveOptions = {
  conditionNames: ['types', 'node', 'import'],
  mainFields: ['types', 'typings', 'main'],
  extensions: ['.ts', '.mts', '.d.ts', '.js', '.mjs'],
  extensionAlias: {
    '.js': ['.ts', '.d.ts', '.js'],
    '.mjs': ['.mts', '.d.mts', '.mjs'],
    '.ts': ['.ts', '.d.ts', '.js'],
  },
  builtinModules: true,
};

const TYPED_MODULE = /\.[cm]?ts$/;

/** The files that reflection reads: those under `Classes/` and, on demand, those from which they import types. */
export class ModuleGraph implements Modules {
  /** Whether every import that was followed led to a file. */
  isComplete = true;
  readonly #classFiles = new Map<string, ClassFile>();
  readonly #cached: Dictionary<CachedSummary>;
  readonly #read = new Map<string, CachedSummary>();
  readonly #shipped = new Map<string, Dictionary<ModuleSummary> | undefined>();
  readonly #objectNames = new Map<string, string>();
  readonly #takenNames = new Set<string>();
  readonly #resolver = new ResolverFactory(TYPE_RESOLUTION);
  readonly #aliases = new PathAliases(TYPE_RESOLUTION);
  readonly #unresolved = new Map<string, UnresolvedImport>();

  constructor(
    classFiles: readonly ClassFile[],
    private readonly cacheFile: string | undefined,
  ) {
    this.#cached = (cacheFile && readCachedRecord<Dictionary<CachedSummary>>(cacheFile)) || {};
    for (const classFile of classFiles)
      this.#classFiles.set(classFile.file, classFile).set(classFile.typesFile, classFile);
    // Where two files of a folder declare one name, the file of that name has the first claim.
    for (const { typesFile } of classFiles) {
      const stem = stemOf(typesFile);
      if (Object.hasOwn(this.summaryOf(typesFile).declarations, stem)) this.objectNameOf(typesFile, stem);
    }
  }

  /** The state in which each file was read. */
  get stamps(): Dictionary<string | undefined> {
    const others = [...this.#shipped.keys(), ...this.#aliases.configurationFiles].map(
      (file) => [file, stampOf(file)] as const,
    );
    return Object.fromEntries([...others, ...[...this.#read].map(([file, { stamp }]) => [file, stamp] as const)]);
  }

  get unresolvedImports(): UnresolvedImport[] {
    return [...this.#unresolved.values()];
  }

  summaryOf(file: string): ModuleSummary {
    let entry = this.#read.get(file);
    if (entry === undefined) {
      const stamp = stampOf(file);
      const cached = this.#cached[file];
      const known = this.#shippedSummaryOf(file) ?? (cached?.stamp === stamp ? cached?.summary : undefined);
      this.#read.set(file, (entry = { stamp, summary: known ?? summariseModule(file, readTextFile(file)) }));
    }
    return entry.summary;
  }

  resolve(specifier: string, importer: string): string | undefined {
    const found = this.#resolver.sync(dirname(importer), specifier);
    if (found.builtin) return undefined;
    const path = found.path ?? this.#aliases.resolve(specifier, importer);
    if (path === undefined) {
      this.isComplete = false;
      this.#noteUnresolved(specifier, importer);
      return undefined;
    }
    return this.#classFiles.get(path)?.typesFile ?? (TYPED_MODULE.test(path) ? path : undefined);
  }

  objectNameOf(file: string, declaredName: string): string {
    const key = `${file}#${declaredName}`;
    let objectName = this.#objectNames.get(key);
    if (objectName === undefined) {
      const namespace = this.#namespaceOf(file);
      const name = declaredName === 'default' ? stemOf(file) : declaredName;
      objectName = [...namespace, name].join('\\');
      while (this.#takenNames.has(objectName)) {
        namespace.push(stemOf(file));
        objectName = [...namespace, name].join('\\');
      }
      this.#objectNames.set(key, objectName);
      this.#takenNames.add(objectName);
    }
    return objectName;
  }

  saveCache(): void {
    if (this.cacheFile) writeRecord(this.cacheFile, Object.fromEntries(this.#read));
  }

  /** Other people's imports are their own affair, and a package may be there only as `@types/…`. */
  #noteUnresolved(specifier: string, file: string): void {
    const key = `${file} ${specifier}`;
    if (this.#unresolved.has(key) || file.split(sep).includes('node_modules')) return;
    if (this.#resolver.resolveDtsSync(file, specifier).path !== undefined) return;
    this.#unresolved.set(key, { specifier, file, line: lineOfImport(file, specifier) });
  }

  /** Outside `Classes/`, the namespace is the name of the npm package or of the file. */
  #namespaceOf(file: string): string[] {
    const owner = this.#classFiles.get(file)?.owner;
    if (owner) {
      const folders = relative(owner.classesPath, file).split(sep).slice(0, -1);
      // With Composer's psr-0, the folders spell out the package's namespace too.
      return `${folders.join('\\')}\\`.startsWith(`${owner.namespace}\\`) ? folders : [owner.namespace, ...folders];
    }
    return [/.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll(sep, '/'))?.[1] ?? stemOf(file)];
  }

  #shippedSummaryOf(file: string): ModuleSummary | undefined {
    const classFile = this.#classFiles.get(file);
    if (classFile === undefined || TYPED_MODULE.test(classFile.file)) return undefined;
    const { classesPath } = classFile.owner;
    const factsFile = join(classesPath, PACKAGE_FACTS_FILE);
    if (!this.#shipped.has(factsFile)) this.#shipped.set(factsFile, readRecord(factsFile));
    return this.#shipped.get(factsFile)?.[relative(classesPath, classFile.file).replaceAll(sep, '/')];
  }
}

function stemOf(file: string): string {
  return basename(file).replace(/(?:\.d)?\.\w+$/, '');
}
