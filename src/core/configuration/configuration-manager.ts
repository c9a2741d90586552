import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { didYouMean, MillraceError, missing, type Attempt } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { FRAMEWORK_PACKAGE_KEY, type PackageManager } from '../packages/index.ts';
import { builtInConstants, type ApplicationPaths } from './constants.ts';
import { contextHierarchy } from './context.ts';
import { restoreErasedDefaults } from './erased-defaults.ts';
import { configurationError } from './errors.ts';
import { explainTree, keysOf, nearestOrigin, valueAt, type ConfigurationPath, type Explanation } from './lookup.ts';
import { ParseCache } from './parse-cache.ts';
import { Placeholders } from './placeholders.ts';
import { loaders, type Processing } from './processing.ts';
import { readSchema, schemaFilesOf, schemaProblems } from './settings-schemas.ts';
import { FolderIndex, Sources } from './sources.ts';
import { branch, leavesOf, mergeInto, originOfTree, treeAt, treeFromValue, type Origin, type Tree } from './tree.ts';
import { findUnusedSettings, type UnusedSetting } from './unused-settings.ts';

export interface ConfigurationType {
  readonly name: string;
  readonly processing: Processing;
  /** Whether files such as `Settings.Mail.yaml` are read too. */
  readonly allowSplitSource: boolean;
}

export interface ConfigurationOptions extends ApplicationPaths {
  readonly packageManager: PackageManager;
  readonly context: string;
  readonly env: Readonly<Dictionary<string | undefined>>;
  /** Merged over the settings from all files. */
  readonly settings?: Dictionary | undefined;
  /** Around each file and each route. */
  readonly attempt?: Attempt;
}

interface Loaded {
  readonly tree: Tree;
  readonly value: unknown;
  readonly warnings: readonly MillraceError[];
}

/** Merges the YAML files of the packages and the application. Each type is loaded when it is first asked for. */
export class ConfigurationManager {
  readonly #options: ConfigurationOptions;
  readonly #contexts: readonly string[];
  readonly #placeholders: Placeholders;
  readonly #cachePath: string;
  readonly #types = new Map<string, ConfigurationType>();
  readonly #loaded = new Map<string, Loaded>();
  #folders = new FolderIndex();
  #erasures: readonly MillraceError[] = [];

  /** @internal */
  constructor(options: ConfigurationOptions) {
    this.#options = options;
    this.#contexts = contextHierarchy(options.context);
    this.#placeholders = new Placeholders(options.env, builtInConstants(options));
    this.#cachePath = join(options.temporaryPath, 'Configuration');
    this.registerConfigurationType('Settings', 'settings');
    this.registerConfigurationType('Objects', 'objects');
    this.registerConfigurationType('Routes', 'routes');
    this.registerConfigurationType('Policy', 'policy');
    this.registerConfigurationType('Caches');
    this.registerConfigurationType('Views', 'append');
  }

  get types(): ConfigurationType[] {
    return [...this.#types.values()];
  }

  typeOf(name: string): ConfigurationType {
    const type = this.#types.get(name);
    if (type) return type;
    throw configurationError('CONFIGURATION_TYPE_INVALID', `The configuration type "${name}" is not registered.`, {
      hint: didYouMean(name, this.#types.keys()) ?? 'Call registerConfigurationType() when the package boots.',
    });
  }

  /** Makes the files `<name>.yaml` a configuration type. */
  registerConfigurationType(
    name: string,
    processing: Processing = 'default',
    allowSplitSource = processing !== 'routes',
  ): void {
    if (!/^\w[\w.-]*$/.test(name)) {
      throw configurationError('CONFIGURATION_TYPE_INVALID', `"${name}" cannot be the name of a configuration file.`);
    }
    if (!Object.hasOwn(loaders, processing)) {
      const hint = `Choose one of ${Object.keys(loaders).join(', ')}.`;
      throw configurationError('CONFIGURATION_TYPE_INVALID', `There is no processing "${processing}".`, { hint });
    }
    this.#types.set(name, Object.freeze({ name, processing, allowSplitSource }));
    this.#loaded.delete(name);
  }

  /** Gives `%NAME%` a value, in whatever is read from now on. */
  registerConstant(name: string, value: unknown): void {
    this.#placeholders.constants.set(name.replace(/^\\/, ''), value);
    this.#loaded.clear();
  }

  /** The merged and deeply frozen value, or undefined. The settings of a package are at least an empty map. */
  getConfiguration<T = unknown>(type: string, path?: ConfigurationPath): T {
    const value = valueAt(this.#load(type).value, keysOf(path));
    if (value !== undefined || type !== 'Settings' || typeof path !== 'string') return value as T;
    return (this.#options.packageManager.find(path)?.key === path ? Object.freeze({}) : undefined) as T;
  }

  /** Where a value was set. For a path at which nothing is set, that is where its nearest parent was. */
  originOf(type: string, path?: ConfigurationPath): Origin | undefined {
    return nearestOrigin(this.#load(type).tree, keysOf(path), this.#placeholders);
  }

  /** Each single value at or under a path, with where it was set and what it overrode. */
  explain(type: string, path?: ConfigurationPath): Explanation[] {
    return explainTree(this.#load(type).tree, keysOf(path), this.#placeholders);
  }

  /** Loads every type, and so writes the cache. */
  warmUp(): void {
    for (const name of this.#types.keys()) this.#load(name);
  }

  /** Forgets what was loaded, and removes the cache. */
  flush(): void {
    this.#loaded.clear();
    this.#folders = new FolderIndex();
    rmSync(this.#cachePath, { recursive: true, force: true });
  }

  refresh(): void {
    this.flush();
    this.warmUp();
  }

  /** What is wrong in any type: files that do not load, unknown constants, and settings that break a schema. */
  check(): MillraceError[] {
    const problems = this.types.flatMap(({ name }) => {
      try {
        const { tree, warnings } = this.#load(name);
        return [
          ...warnings,
          ...this.#unknownConstants(tree),
          ...(name === 'Settings' ? [...this.#erasures, ...this.#schemaProblems()] : []),
        ];
      } catch (error) {
        if (error instanceof MillraceError) return [error];
        throw error;
      }
    });
    return [...new Map(problems.map((problem) => [problem.message, problem])).values()];
  }

  /** @internal The keys that would erase a section of the framework's settings. No application boots with one. */
  get erasures(): readonly MillraceError[] {
    this.#load('Settings');
    return this.#erasures;
  }

  /** The settings of Flow's that are set and have no effect here. */
  unusedSettings(): UnusedSetting[] {
    const schemas = schemaFilesOf(this.#options.packageManager.get(FRAMEWORK_PACKAGE_KEY)).map(readSchema);
    return findUnusedSettings(this.#load('Settings').tree, schemas);
  }

  #load(name: string): Loaded {
    if (!this.#loaded.has(name)) this.#loaded.set(name, this.#read(this.typeOf(name)));
    return this.#loaded.get(name)!;
  }

  #read({ name, processing, allowSplitSource }: ConfigurationType): Loaded {
    const { packageManager, rootPath, attempt = (step) => step() } = this.#options;
    const cache = new ParseCache(join(this.#cachePath, `${name}.cache`));
    const sources = new Sources(this.#folders, cache, allowSplitSource, attempt);
    const tree = loaders[processing]({
      type: name,
      packageManager,
      applicationPath: join(rootPath, 'Configuration'),
      contexts: this.#contexts,
      sources,
      attempt,
      placeholders: this.#placeholders,
      settings: () => this.#load('Settings').tree,
    });
    cache.save();
    if (name === 'Settings') this.#completeSettings(tree);
    else this.#load('Settings');
    return { tree, value: this.#placeholders.valueOf(tree), warnings: sources.warnings };
  }

  /** Adds what comes from code, and takes the constants that the settings define for all types. */
  #completeSettings(tree: Tree): void {
    const { context, settings = {}, packageManager } = this.#options;
    const framework = packageManager.find(FRAMEWORK_PACKAGE_KEY);
    this.#erasures = framework ? restoreErasedDefaults(tree, framework.path) : [];
    const origin = { file: 'the options of the application', line: undefined };
    mergeInto(tree, treeFromValue({ Neos: { Flow: { core: { context } } } }, origin));
    mergeInto(tree, treeFromValue(settings, origin));
    const defined = treeAt(tree, 'Neos', 'Flow', 'core', 'constants') ?? branch(origin);
    this.#placeholders.definedConstants = new Map(Object.entries(this.#placeholders.valueOf(defined) ?? {}));
  }

  #unknownConstants(tree: Tree): MillraceError[] {
    const known = [...this.#placeholders.constants.keys(), ...this.#placeholders.definedConstants.keys()].map(
      (name) => `%${name}%`,
    );
    return [...leavesOf(tree)].flatMap(([path, leaf]) =>
      this.#placeholders.unknownIn([...path, leaf.value].join(' ')).map((placeholder) =>
        configurationError('CONFIGURATION_CONSTANT_UNKNOWN', `${placeholder} is not known, and stays as text.`, {
          ...originOfTree(leaf),
          subject: missing('constant', placeholder.slice(1, -1)),
          hint: didYouMean(placeholder, known) ?? 'Register the constant, or write %env:NAME% with NAME in capitals.',
        }),
      ),
    );
  }

  #schemaProblems(): MillraceError[] {
    const { tree, value } = this.#load('Settings');
    const files = this.#options.packageManager.packages.flatMap(schemaFilesOf);
    return files.flatMap((file) =>
      schemaProblems(file, value, (path) => nearestOrigin(tree, path, this.#placeholders)),
    );
  }
}
