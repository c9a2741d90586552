import { escapeHtml } from '../../base/text/index.ts';
import { defineViewHelper, type ViewHelperCollection } from '../../fluid/index.ts';
import { attributes, FIELD_ARGUMENTS, FLAG, GLOBAL_ATTRIBUTES } from './attributes.ts';
import type { FieldPath } from './field-names.ts';
import { fieldTextOf, takesDecimalComma, traitOf } from './field-values.ts';
import { FormField, submittedTexts } from './field.ts';
import type { FormServices } from './form-services.ts';

const TEXT_ARGUMENTS = { ...FIELD_ARGUMENTS, disabled: FLAG, required: FLAG };
const LINE_ARGUMENTS = { ...TEXT_ARGUMENTS, ...attributes('maxlength', 'readonly', 'size', 'placeholder') };

/** The fields that hold a text, and the buttons. */
export function inputViewHelpers(services: FormServices): ViewHelperCollection {
  return {
    'form.textfield': defineViewHelper({
      description: 'An input for one line of text, a number or a date.',
      tag: true,
      arguments: {
        ...LINE_ARGUMENTS,
        ...attributes('autofocus'),
        type: { type: 'string', default: 'text', attribute: true, description: 'Such as email, number or date.' },
        ...GLOBAL_ATTRIBUTES,
      },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const { position, typed } = typedInto(field);
          const tag = field.name(context.createTag('input'), field.valuePath);
          const trait = field.isBound ? traitOf(field.value, args.type) : undefined;
          if (trait) field.form.fields.addHidden([...field.path, trait]);
          if (field.path.length > 0 && takesDecimalComma(field.value, args.type, services.locale)) {
            field.form.fields.expect(field.valuePath, 'decimalComma');
          }
          const shown = args.type.toLowerCase() === 'password' ? undefined : typed;
          return String(field.markErrors(tag.set('value', shown ?? textOf(field, args.type)), position));
        }),
    }),

    'form.textarea': defineViewHelper({
      description: 'An input for several lines of text.',
      tag: true,
      arguments: {
        ...attributes('rows', 'cols'),
        ...TEXT_ARGUMENTS,
        ...attributes('maxlength', 'placeholder', 'autofocus'),
        ...GLOBAL_ATTRIBUTES,
      },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const { position, typed } = typedInto(field);
          const tag = field.markErrors(field.name(context.createTag('textarea'), field.valuePath), position);
          // A browser drops the line break with which the content starts.
          return tag.wrap(escapeHtml(typed ?? textOf(field) ?? '').replace(/^[\r\n]/, '\n$&'));
        }),
    }),

    'form.password': defineViewHelper({
      description: 'An input for a password. What was typed into it is never sent back.',
      tag: true,
      arguments: { ...LINE_ARGUMENTS, ...GLOBAL_ATTRIBUTES },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const tag = field.name(context.createTag('input').set('type', 'password'), field.valuePath);
          return String(field.markErrors(tag.set('value', textOf(field) ?? ''), typedInto(field).position));
        }),
    }),

    'form.hidden': defineViewHelper({
      description: 'A hidden input.',
      tag: true,
      arguments: { ...FIELD_ARGUMENTS, ...GLOBAL_ATTRIBUTES },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const [path, own, { typed }] = [field.valuePath, textOf(field) ?? '', typedInto(field)];
          // The form vouches for this very entity, so a client's value must not take its place.
          const isIdentity = path.at(-1) === '__identity' && own !== '';
          const tag = context.createTag('input').set('type', 'hidden');
          field.name(tag, path);
          if (isIdentity) field.form.fields.addGivenEntity(path, own);
          return String(tag.set('value', isIdentity ? own : (typed ?? own)));
        }),
    }),

    'form.submit': defineViewHelper({
      description: 'An input that sends the form.',
      tag: true,
      arguments: { ...FIELD_ARGUMENTS, disabled: FLAG, ...GLOBAL_ATTRIBUTES },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const tag = field.name(context.createTag('input').set('type', 'submit'), field.valuePath);
          return String(tag.set('value', textOf(field) ?? ''));
        }),
    }),

    'form.button': defineViewHelper({
      description: 'A button with content.',
      tag: true,
      arguments: {
        ...FIELD_ARGUMENTS,
        ...attributes('autofocus'),
        disabled: FLAG,
        ...attributes('form', 'formaction', 'formenctype', 'formmethod', 'formnovalidate', 'formtarget'),
        type: { type: 'string', default: 'submit', attribute: true, description: 'submit, reset or button.' },
        ...GLOBAL_ATTRIBUTES,
      },
      render: (args, context) =>
        FormField.render(args, context, services, (field) => {
          const tag = field.name(context.createTag('button'), field.valuePath);
          return tag.set('value', textOf(field) ?? '').wrap(context.renderChildren());
        }),
    }),
  };
}

/** Where the field's value arrives and, if the form has failed, what had been typed. */
function typedInto({ form, valuePath }: FormField): { position: FieldPath; typed: string | undefined } {
  const position = form.nextPositionOf(valuePath);
  const submitted = form.submittedAt(position);
  return { position, typed: submitted === undefined ? undefined : (submittedTexts(submitted)[0] ?? '') };
}

function textOf(field: FormField, inputType = ''): string | undefined {
  const value = field.scalarOf(field.value);
  return value == null ? undefined : fieldTextOf(value, inputType);
}
