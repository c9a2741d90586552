import { isObject, type Dictionary } from '../../base/values/index.ts';
import { compare, describeValue, entriesOf, isStringable, toText } from '../../php/index.ts';
import { defineArguments, fluidError, readPath, type ArgumentValues } from '../../fluid/index.ts';
import { fieldTextOf } from './field-values.ts';
import type { FormServices } from './form-services.ts';

export const OPTION_ARGUMENTS = defineArguments({
  options: { type: 'collection', required: true, nullable: true, description: 'Labels by value, or objects.' },
  optionValueField: { type: 'string', description: "The property with an object's value. Defaults to its identifier." },
  optionLabelField: { type: 'string', description: "The property with an object's label. Defaults to its toString()." },
  sortByOptionLabel: { type: 'boolean', description: 'Sorts by the code points of the labels.' },
  prependOptionLabel: { type: 'string', description: 'The label of an option before all others.' },
  prependOptionValue: { type: 'string', default: '', description: 'The value of that option.' },
  translate: { type: 'dictionary', description: 'Translates the labels: by, using, prefix, source, package, locale.' },
});

export type Option = readonly [value: string, label: string];

/** Reads the options of one `f:form.select`. */
export class SelectOptions {
  /** @param packageKey Where translations are looked for by default. */
  constructor(
    private readonly args: ArgumentValues<typeof OPTION_ARGUMENTS>,
    private readonly services: FormServices,
    private readonly packageKey: string,
  ) {}

  async list(): Promise<Option[]> {
    const { options = [], sortByOptionLabel, prependOptionLabel, prependOptionValue } = this.args;
    const labels = new Map<string, string>();
    for (const [key, item] of entriesOf(options)) {
      const value = isObject(item) ? await this.valueOf(item) : toText(key);
      const label = isObject(item) ? await this.#labelOf(item) : toText(item);
      labels.set(value, this.#translate(value, label));
    }
    const listed = sortByOptionLabel ? [...labels].sort(([, left], [, right]) => compare(left, right)) : [...labels];
    if (prependOptionLabel === undefined) return listed.length > 0 ? listed : [['', '']];
    return [[prependOptionValue, this.#translate(prependOptionValue, prependOptionLabel)], ...listed];
  }

  /** The value of the option that stands for an item. */
  async valueOf(item: unknown): Promise<string> {
    if (!isObject(item)) return item === false ? '0' : fieldTextOf(item);
    const { optionValueField } = this.args;
    if (optionValueField !== undefined) return fieldTextOf(await readPath(item, optionValueField));
    return this.services.persistence.identifierOf(item) ?? ownTextOf(item) ?? refuse(item, 'optionValueField');
  }

  async #labelOf(item: object): Promise<string> {
    const { optionLabelField } = this.args;
    if (optionLabelField !== undefined) return toText(await readPath(item, optionLabelField));
    return ownTextOf(item) ?? this.services.persistence.identifierOf(item) ?? refuse(item, 'optionLabelField');
  }

  #translate(value: string, label: string): string {
    if (this.args.translate === undefined) return label;
    const settings = this.args.translate as Partial<Dictionary<string>>;
    const { by = 'id', using = by === 'id' ? 'value' : 'label', prefix = '', source, locale } = settings;
    const options = { source, locale, package: settings.package ?? this.packageKey };
    const text = using === 'label' ? label : value;
    if (by === 'id') return this.services.translator.translateById(prefix + text, options) ?? label;
    if (by === 'label') return this.services.translator.translateByOriginalLabel(text, options);
    throw fluidError('FLUID_INVALID_ARGUMENT', `f:form.select translates by "id" or "label", not by "${by}".`);
  }
}

function ownTextOf(item: object): string | undefined {
  return item instanceof Date || isStringable(item) ? toText(item) : undefined;
}

function refuse(item: object, argument: string): never {
  throw fluidError(
    'FLUID_INVALID_ARGUMENT',
    `An option of f:form.select is ${describeValue(item)}, which has no text.`,
    {
      hint: `Name one of its properties in "${argument}".`,
    },
  );
}
