import { escapeHtml } from '../../base/text/index.ts';
import { isCollection, valuesOf } from '../../php/index.ts';
import { defineViewHelper, isTruthy, type ViewHelperInstance } from '../../fluid/index.ts';
import { requestOf } from '../views/index.ts';
import { attributes, FIELD_ARGUMENTS, FLAG, GLOBAL_ATTRIBUTES } from './attributes.ts';
import type { FieldPath } from './field-names.ts';
import { FormField, submittedTexts } from './field.ts';
import type { FormServices } from './form-services.ts';
import { OPTION_ARGUMENTS, SelectOptions, type Option } from './select-options.ts';

export function selectViewHelper(services: FormServices): ViewHelperInstance {
  return defineViewHelper({
    description: 'A list from which one option is chosen, or several.',
    tag: true,
    arguments: {
      ...FIELD_ARGUMENTS,
      ...GLOBAL_ATTRIBUTES,
      ...attributes('multiple', 'size'),
      disabled: FLAG,
      required: FLAG,
      ...OPTION_ARGUMENTS,
      selectAllByDefault: { type: 'boolean', description: 'With multiple, chooses every option if there is no value.' },
    },
    render: (args, context) =>
      FormField.render(args, context, services, async (field) => {
        const isMultiple = isTruthy(args.multiple);
        const path = isMultiple ? [...field.path, ''] : field.valuePath;
        const position = isMultiple ? field.path : field.form.nextPositionOf(path);
        const tag = field.markErrors(field.name(context.createTag('select'), path), position);
        if (isMultiple) field.keepOrderOfItems();
        if (isMultiple) field.sendEvenIfEmpty(tag, path);
        else tag.set('multiple', false);

        const options = new SelectOptions(args, services, requestOf(context).packageKey);
        const choosesAll = isMultiple && args.selectAllByDefault === true;
        const chosen = await chosenIn(field, position, options, isMultiple);
        const list = await options.list();
        for (const [value] of list) field.offer(path, value);
        return tag.wrap(list.map((option) => optionTag(option, chosen?.has(option[0]) ?? choosesAll)).join(''));
      }),
  });
}

/** The values of the chosen options, or undefined if the field has no value at all. */
async function chosenIn(
  { form, value }: FormField,
  position: FieldPath,
  options: SelectOptions,
  isMultiple: boolean,
): Promise<Set<string> | undefined> {
  const submitted = form.submittedAt(position);
  if (submitted !== undefined) return new Set(submittedTexts(submitted));
  if (value == null) return undefined;
  const chosen = new Set<string>();
  const items = isMultiple && isCollection(value) ? valuesOf(value) : Array.isArray(value) ? [] : [value];
  for (const item of items) chosen.add(await options.valueOf(item));
  return chosen;
}

function optionTag([value, label]: Option, isChosen: boolean): string {
  return `<option value="${escapeHtml(value)}"${isChosen ? ' selected="selected"' : ''}>${escapeHtml(label)}</option>\n`;
}
