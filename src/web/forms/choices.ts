import { isCollection, looseEquals, toBoolean, valuesOf } from '../../php/index.ts';
import { defineViewHelper, type ViewHelperCollection } from '../../fluid/index.ts';
import { FIELD_ARGUMENTS, FLAG, GLOBAL_ATTRIBUTES } from './attributes.ts';
import { fieldTextOf } from './field-values.ts';
import { FormField, listPathOf, submittedTexts } from './field.ts';
import type { FormServices } from './form-services.ts';

const CHOICE_ARGUMENTS = {
  ...FIELD_ARGUMENTS,
  value: {
    type: 'mixed',
    required: true,
    description: 'What is sent if it is chosen. An entity gives its identifier.',
  },
  checked: { type: 'boolean', description: 'Whether it is chosen at first. By default the property decides.' },
  disabled: FLAG,
  ...GLOBAL_ATTRIBUTES,
} as const;

export function choiceViewHelpers(services: FormServices): ViewHelperCollection {
  return {
    'form.checkbox': defineViewHelper({
      description: 'A checkbox, for a boolean or for one item of a list.',
      tag: true,
      arguments: {
        ...CHOICE_ARGUMENTS,
        multiple: { type: 'boolean', description: 'Sends a list, even if the property holds none yet.' },
      },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const value = field.scalarOf(args.value);
          const bound = args.checked === undefined ? field.bound : undefined;
          const items = bound === undefined ? undefined : itemsOf(field);
          const path = items || args.multiple ? [...field.path, ''] : field.valuePath;
          const isSet = items ? isAmong(items, value) : !args.multiple && bound != null && isAlike(bound, value);
          const tag = field
            .name(context.createTag('input').set('type', 'checkbox'), path)
            .set('value', fieldTextOf(value));
          field.keepOrderOfItems();
          field.sendEvenIfEmpty(tag, path);
          field.offer(path, fieldTextOf(value));
          return String(field.markErrors(tag.set('checked', wasChosen(field, value) ?? args.checked ?? isSet)));
        }),
    }),

    'form.radio': defineViewHelper({
      description: 'A radio button.',
      tag: true,
      arguments: CHOICE_ARGUMENTS,
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const value = field.scalarOf(args.value);
          const isSet = field.bound != null && looseEquals(field.scalarOf(field.bound), value);
          const tag = field.name(context.createTag('input').set('type', 'radio'), field.valuePath);
          field.offer(field.valuePath, fieldTextOf(value));
          tag.set('value', fieldTextOf(value)).set('checked', wasChosen(field, value) ?? args.checked ?? isSet);
          return String(field.markErrors(tag));
        }),
    }),
  };
}

/** Undefined unless the property holds a list. */
function itemsOf(field: FormField): Set<unknown> | undefined {
  const { form, path, bound } = field;
  return form.once('items', path, () =>
    isCollection(bound) ? new Set(valuesOf(bound).map((item) => comparable(field.scalarOf(item)))) : undefined,
  );
}

const comparable = (value: unknown): unknown => (value instanceof Date ? fieldTextOf(value) : value);

/**
 * Fluid reads `value="1"` as a number, so that stands for the item `'1'` too, which would otherwise be unticked and
 * then lost. A text never stands for a number, as in Flow.
 */
function isAmong(items: ReadonlySet<unknown>, value: unknown): boolean {
  if (items.has(comparable(value))) return true;
  if (typeof value !== 'number' && typeof value !== 'bigint') return false;
  return items.has(fieldTextOf(value)) || (Number.isSafeInteger(value) && items.has(BigInt(value)));
}

function isAlike(left: unknown, right: unknown): boolean {
  return toBoolean(left) === toBoolean(right);
}

/** Undefined unless the form has failed. */
function wasChosen({ form, path }: FormField, value: unknown): boolean | undefined {
  const chosen = form.once('chosen', path, () => {
    const submitted = form.submittedAt(listPathOf(path));
    return submitted === undefined ? undefined : new Set(submittedTexts(submitted));
  });
  return chosen?.has(fieldTextOf(value));
}
