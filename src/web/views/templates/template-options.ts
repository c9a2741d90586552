import { didYouMean, type SourceLocation } from '../../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { viewsError } from '../errors.ts';
import { orderRootPaths, type RootPaths } from './root-paths.ts';

export const TEMPLATE_KINDS = ['template', 'layout', 'partial'] as const;
export type TemplateKind = (typeof TEMPLATE_KINDS)[number];

/** The `options` of a Fluid view in `Views.yaml`. */
export interface TemplateOptions {
  readonly templateRootPaths: RootPaths;
  readonly layoutRootPaths: RootPaths;
  readonly partialRootPaths: RootPaths;
  readonly templateRootPathPattern: string;
  readonly layoutRootPathPattern: string;
  readonly partialRootPathPattern: string;
  readonly templatePathAndFilenamePattern: string;
  readonly layoutPathAndFilenamePattern: string;
  readonly partialPathAndFilenamePattern: string;
  readonly templatePathAndFilename: string | undefined;
  readonly layoutPathAndFilename: string | undefined;
  /** The text of the template, in place of a file. */
  readonly templateSource: string | undefined;
  /** Further placeholders: `{ skin: 'Dark' }` fills `@skin`. */
  readonly patternReplacementVariables: Readonly<Dictionary<string>>;
}

export const DEFAULT_TEMPLATE_OPTIONS: TemplateOptions = Object.freeze({
  templateRootPaths: Object.freeze([]),
  layoutRootPaths: Object.freeze([]),
  partialRootPaths: Object.freeze([]),
  templateRootPathPattern: '@packageResourcesPath/Private/Templates',
  layoutRootPathPattern: '@packageResourcesPath/Private/Layouts',
  partialRootPathPattern: '@packageResourcesPath/Private/Partials',
  templatePathAndFilenamePattern: '@templateRoot/@subpackage/@controller/@action.@format',
  layoutPathAndFilenamePattern: '@layoutRoot/@layout.@format',
  partialPathAndFilenamePattern: '@partialRoot/@subpackage/@partial.@format',
  templatePathAndFilename: undefined,
  layoutPathAndFilename: undefined,
  templateSource: undefined,
  patternReplacementVariables: Object.freeze({}),
});

/** Checks the changes and applies them. Null restores an option's default. */
export function changeTemplateOptions(
  options: TemplateOptions,
  changes: Readonly<Dictionary>,
  originOf: (option: string) => SourceLocation | undefined = () => undefined,
): TemplateOptions {
  const checked = Object.entries(changes).map(([name, value]) => {
    checkOption(name, value, originOf(name) ?? {});
    return [name, value ?? DEFAULT_TEMPLATE_OPTIONS[name as keyof TemplateOptions]];
  });
  return { ...options, ...Object.fromEntries(checked) };
}

/** A theme's entry covers a whole package, and so also the actions that render no template. */
export function withoutTemplateOptions(options: Readonly<Dictionary>): Dictionary {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !Object.hasOwn(DEFAULT_TEMPLATE_OPTIONS, name)));
}

function checkOption(name: string, value: unknown, origin: SourceLocation): void {
  const invalid = (problem: string, hint?: string): Error =>
    viewsError('VIEW_OPTION_INVALID', `The view option "${name}" ${problem}.`, { ...origin, hint });
  if (!Object.hasOwn(DEFAULT_TEMPLATE_OPTIONS, name)) {
    throw invalid('does not exist', didYouMean(name, Object.keys(DEFAULT_TEMPLATE_OPTIONS)));
  }
  if (value == null) return;
  if (name.endsWith('RootPaths')) orderRootPaths(name, value, origin);
  else if (name === 'patternReplacementVariables') {
    const isMap = isPlainObject(value) || (Array.isArray(value) && value.length === 0);
    if (!isMap || Object.values(value).some((item) => typeof item !== 'string'))
      throw invalid('must be a map of texts');
  } else if (typeof value !== 'string') throw invalid('must be a text');
}
