/** One template, layout, partial or component. */
export interface TemplateFile {
  /** The key in the compile cache, such as the absolute path. */
  readonly id: string;
  /** The name in error messages. */
  readonly file?: string | undefined;
  read(): string;
}

export type IncludeKind = 'layout' | 'partial';

/** Where a render finds its layouts and partials. Unless the engine reloads, it asks once for each name. */
export interface TemplateSource {
  layout(name: string): TemplateFile | undefined;
  partial(name: string): TemplateFile | undefined;
  /** For the error when one is missing: the paths that were tried, and the names that exist. */
  explainMissing?(kind: IncludeKind, name: string): { tried: readonly string[]; names: Iterable<string> };
}

/** Templates that are used as tags: `<c:form.textField>` is `Form/TextField/TextField.html`. */
export class ComponentCollection {
  /**
   * @param find Gets a path without its extension, such as `Form/TextField/TextField`.
   * @param paths All such paths, for suggestions.
   */
  constructor(
    readonly find: (path: string) => TemplateFile | undefined,
    readonly paths: () => Iterable<string> = () => [],
  ) {}
}
