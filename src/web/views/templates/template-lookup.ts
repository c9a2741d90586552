import { didYouMean } from '../../../base/errors/index.ts';
import { upperFirst } from '../../../base/values/index.ts';
import type { TemplateFile, TemplateSource } from '../../../fluid/index.ts';
import { viewsError } from '../errors.ts';
import type { ViewTarget } from '../view-target.ts';
import { expandPathPattern } from './path-pattern.ts';
import { orderRootPaths } from './root-paths.ts';
import type { TemplateFiles } from './template-files.ts';
import { TEMPLATE_KINDS, type TemplateKind, type TemplateOptions } from './template-options.ts';

const NAME_IN_PACKAGE = /^(\w+(?:[.-]\w+)+):(.*)$/s;

/** Finds the files for one target and one set of options. It never changes, so requests share it. */
export class TemplateLookup implements TemplateSource {
  #template: TemplateFile | undefined;

  /** @param remembers Whether a template that was found once is not looked for again. */
  constructor(
    private readonly files: TemplateFiles,
    private readonly remembers: boolean,
    readonly options: TemplateOptions,
    readonly target: ViewTarget,
  ) {}

  with(options: TemplateOptions, target: ViewTarget = this.target): TemplateLookup {
    return new TemplateLookup(this.files, this.remembers, options, target);
  }

  template(): TemplateFile {
    if (this.remembers && this.#template) return this.#template;
    const { templateSource } = this.options;
    return (this.#template =
      templateSource === undefined
        ? this.require('template', this.target.actionName)
        : { id: `source:${templateSource}`, read: () => templateSource });
  }

  layout(name: string): TemplateFile | undefined {
    return this.find('layout', name);
  }

  partial(name: string): TemplateFile | undefined {
    return this.find('partial', name);
  }

  find(kind: TemplateKind, name: string): TemplateFile | undefined {
    return this.files.firstOf(this.candidates(kind, name));
  }

  require(kind: TemplateKind, name: string): TemplateFile {
    const file = this.find(kind, name);
    if (file) return file;
    const { actionName, format } = this.target;
    if (kind === 'template' && this.#existsInAnotherFormat(name)) {
      throw viewsError('VIEW_FORMAT_UNKNOWN', `The action "${actionName}" has no format "${format}".`, {
        hint: `The template would be at ${this.candidates(kind, name).join(' or ')}.`,
      });
    }
    const { tried, names } = this.explainMissing(kind, name);
    const subject = kind === 'template' ? `template for the action "${name}"` : `${kind} "${name}"`;
    const list = tried.map((path) => `\n  ${path}`).join('');
    throw viewsError('VIEW_TEMPLATE_MISSING', `There is no ${subject}. These paths were tried:${list}`, {
      hint: kind === 'template' ? 'Create one of them, or return a value from the action.' : didYouMean(name, names),
    });
  }

  explainMissing(kind: TemplateKind, name: string): { tried: string[]; names: string[] } {
    const roots = expandPathPattern(`@${kind}Root`, { ...this.#context(this.target), names: {}, bubbles: false });
    const names = roots.flatMap((root) => this.files.namesIn(root)).map((file) => file.replace(/\.\w+$/, ''));
    return { tried: this.candidates(kind, name), names };
  }

  /** Every path at which the file may be, in the order of the search. */
  candidates(kind: TemplateKind, name: string): string[] {
    const fixed = kind === 'partial' ? undefined : this.options[`${kind}PathAndFilename`];
    if (fixed !== undefined) return [fixed];
    const [, packageKey, bareName = name] = (kind !== 'template' && NAME_IN_PACKAGE.exec(name)) || [];
    const target = packageKey === undefined ? this.target : { ...this.target, packageKey };
    const own = { [kind === 'template' ? 'action' : kind]: kind === 'partial' ? bareName : upperFirst(bareName) };
    return expandPathPattern(this.options[`${kind}PathAndFilenamePattern`], {
      ...this.#context(target),
      names: { action: upperFirst(target.actionName), ...this.options.patternReplacementVariables, ...own },
      bubbles: kind !== 'template',
    });
  }

  /** A name that says its package is looked for in that package alone. */
  #context(target: ViewTarget): { target: ViewTarget; roots: Record<string, string[]> } {
    const roots = TEMPLATE_KINDS.map((kind) => {
      const paths = target === this.target ? orderRootPaths(`${kind}RootPaths`, this.options[`${kind}RootPaths`]) : [];
      return [`${kind}Root`, paths.length > 0 ? paths : [this.options[`${kind}RootPathPattern`]]];
    });
    return { target, roots: Object.fromEntries(roots) as Record<string, string[]> };
  }

  /** The client chooses the format, so asking for one that an action doesn't offer is the client's mistake. */
  #existsInAnotherFormat(action: string): boolean {
    if (this.target.format === 'html') return false;
    return this.with(this.options, { ...this.target, format: 'html' }).find('template', action) !== undefined;
  }
}
