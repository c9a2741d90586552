import { LRUCache } from 'lru-cache';
import type { SourceLocation } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { inheritRootPaths } from './templates/root-paths.ts';
import type { TemplateFiles } from './templates/template-files.ts';
import { TemplateLookup } from './templates/template-lookup.ts';
import { changeTemplateOptions, DEFAULT_TEMPLATE_OPTIONS, TEMPLATE_KINDS } from './templates/template-options.ts';
import { mergeChain, type ViewConfiguration, type WeighedEntry } from './view-configuration.ts';
import { detachTarget, keyOfTarget, type ViewTarget } from './view-target.ts';

const MAX_PLANS = 5_000;

/** What `Views.yaml` says about one target, worked out once. */
export class ViewPlan {
  readonly viewObjectName: string | undefined;
  readonly options: Readonly<Dictionary>;
  #lookup: TemplateLookup | undefined;

  constructor(
    readonly chain: readonly WeighedEntry[],
    private readonly configuration: ViewConfiguration,
    private readonly defaults: TemplateLookup,
  ) {
    const entry = mergeChain(chain);
    this.viewObjectName = entry?.viewObjectName ?? undefined;
    this.options = { ...entry?.options };
  }

  /** Made on first use, because the options of another kind of view need not be Fluid's. */
  get lookup(): TemplateLookup {
    return (this.#lookup ??= this.#createLookup());
  }

  /** Where a key of the entry, or one of its options, was written. */
  originOf(key: 'viewObjectName' | 'options', option?: string): SourceLocation | undefined {
    const source = this.chain.find(({ entry }) => (option ? entry.options?.[option] : entry[key]) !== undefined);
    return source && this.configuration.originOf(option ? [source.index, key, option] : [source.index, key]);
  }

  #createLookup(): TemplateLookup {
    const originOf = (option: string): SourceLocation | undefined => this.originOf('options', option);
    const options = changeTemplateOptions(DEFAULT_TEMPLATE_OPTIONS, this.options, originOf);
    // Inheriting from an entry without root paths, or from none, inherits the package's own folder.
    const inheritedDefaults = TEMPLATE_KINDS.flatMap((kind) => {
      const name = `${kind}RootPaths` as const;
      if (this.chain.some(({ entry }) => !entry.inherit && Object.keys(entry.options?.[name] ?? {}).length > 0))
        return [];
      if (Object.keys(options[name]).length === 0) return [];
      return [[name, inheritRootPaths(options[name], [options[`${kind}RootPathPattern`]])]];
    });
    return this.defaults.with({ ...options, ...Object.fromEntries(inheritedDefaults) });
  }
}

export class ViewPlans {
  // Bounded, because the client chooses the format.
  readonly #plans = new LRUCache<string, ViewPlan>({
    max: MAX_PLANS,
    maxSize: MAX_PLANS * 200,
    sizeCalculation: (_, key) => key.length,
  });

  /** @param remembers Whether files are looked for only once. */
  constructor(
    readonly configuration: ViewConfiguration,
    private readonly files: TemplateFiles,
    private readonly remembers: boolean,
  ) {}

  planFor(target: ViewTarget): ViewPlan {
    const key = keyOfTarget(target);
    let plan = this.#plans.get(key);
    if (plan === undefined) {
      plan = new ViewPlan(this.configuration.chainFor(target), this.configuration, this.defaultLookupFor(target));
      this.#plans.set(key, plan);
    }
    return plan;
  }

  /** The lookup without any entry of `Views.yaml`. */
  defaultLookupFor(target: ViewTarget): TemplateLookup {
    return new TemplateLookup(this.files, this.remembers, DEFAULT_TEMPLATE_OPTIONS, detachTarget(target));
  }
}
