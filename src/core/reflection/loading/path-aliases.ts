import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as Oxc from 'oxc-resolver';

/** How an import finds code that runs, as opposed to its types. */
export const CODE_RESOLUTION: Oxc.NapiResolveOptions = {
  conditionNames: ['node', 'import'],
  extensions: ['.ts', '.js'],
  extensionAlias: { '.js': ['.ts', '.js'], '.mjs': ['.mts', '.mjs'] },
  builtinModules: true,
};

/**
 * Finds imports by `paths` and `baseUrl` of the importer's tsconfig.json. It is asked only for what Node.js can't find,
 * so that an application without aliases depends on no tsconfig.json.
 */
export class PathAliases {
  /** The files that its answers depend on, among them those that would if they existed. */
  readonly configurationFiles = new Set<string>();
  #resolver: Oxc.ResolverFactory | undefined;

  constructor(private readonly options: Oxc.NapiResolveOptions = CODE_RESOLUTION) {}

  resolve(specifier: string, importer: string): string | undefined {
    if (/^(?:\.\.?(?:\/|$)|file:|node:)/.test(specifier)) return undefined;
    if (this.#resolver === undefined) {
      const { ResolverFactory } = createRequire(import.meta.url)('oxc-resolver') as typeof Oxc;
      this.#resolver = new ResolverFactory({ ...this.options, tsconfig: 'auto' });
    }
    const { path } = this.#resolver.resolveFileSync(importer, specifier);
    if (path !== undefined) this.#noteConfigurationOf(importer, this.#resolver);
    return path;
  }

  #noteConfigurationOf(importer: string, resolver: Oxc.ResolverFactory): void {
    const files = resolver.findTsconfigSync(importer)?.tsconfigFilePaths ?? [];
    for (const file of files) this.configurationFiles.add(file);
    for (let folder = dirname(importer); folder !== dirname(folder); folder = dirname(folder)) {
      const candidate = join(folder, 'tsconfig.json');
      this.configurationFiles.add(candidate);
      if (candidate === files[0]) break;
    }
  }
}
