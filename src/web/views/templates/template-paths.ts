import type { TemplateLookup } from './template-lookup.ts';
import { changeTemplateOptions, type TemplateOptions } from './template-options.ts';

/** Where one view looks for its files. A change holds for that view alone. */
export class TemplatePaths {
  /** @internal */
  lookup: TemplateLookup;

  /** @internal */
  constructor(lookup: TemplateLookup) {
    this.lookup = lookup;
  }

  getOption<Name extends keyof TemplateOptions>(name: Name): TemplateOptions[Name] {
    return this.lookup.options[name];
  }

  setOption<Name extends keyof TemplateOptions>(name: Name, value: TemplateOptions[Name] | null): this {
    this.lookup = this.lookup.with(changeTemplateOptions(this.lookup.options, { [name]: value }));
    return this;
  }

  /** The absolute path of an action's template. Like the next two, it throws with every path tried. */
  resolveTemplate(action: string = this.lookup.target.actionName): string {
    return this.lookup.require('template', action).file!;
  }

  resolveLayout(name = 'Default'): string {
    return this.lookup.require('layout', name).file!;
  }

  resolvePartial(name: string): string {
    return this.lookup.require('partial', name).file!;
  }
}
