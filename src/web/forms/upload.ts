import { isPlainObject } from '../../base/values/index.ts';
import { isCollection, toText, valuesOf } from '../../php/index.ts';
import { defineViewHelper, isTruthy, type ViewHelperInstance } from '../../fluid/index.ts';
import { PersistentResource } from '../../data/resources/index.ts';
import type { UploadConverter } from '../mapping/index.ts';
import { FIELD_ARGUMENTS, FLAG, GLOBAL_ATTRIBUTES } from './attributes.ts';
import { hiddenInput, type FieldPath } from './field-names.ts';
import { FormField, listPathOf } from './field.ts';
import type { FormServices } from './form-services.ts';

const EARLIER_FILE = ['originallySubmittedResource', '__identity'];

export function uploadViewHelper(services: FormServices): ViewHelperInstance {
  return defineViewHelper({
    description: 'An input for a file. Left empty, it keeps the stored file, or that of a submission which failed.',
    tag: true,
    arguments: {
      ...FIELD_ARGUMENTS,
      disabled: FLAG,
      collection: { type: 'string', description: 'The resource collection that takes the file.' },
      ...GLOBAL_ATTRIBUTES,
    },
    render: (args, context) =>
      FormField.render(args, context, services, (field) => {
        const { form } = field;
        const tag = context.createTag('input').set('type', 'file');
        const isMultiple = isTruthy(context.additionalArguments.multiple);
        if (!isMultiple) tag.set('multiple', false);
        const path = isMultiple && field.isBound ? [...field.path, ''] : field.path;
        const isList = path.at(-1) === '';
        form.hasUpload = true;
        field.name(tag, path);
        if (args.collection && path.length > 0) form.fields.addUploadCollection(path, args.collection);

        const tokens = isList ? earlierFiles(field, services.uploads) : [earlierFile(field, services.uploads)];
        const hidden = tokens.flatMap((token) => {
          if (token === undefined) return [];
          const input = hiddenInput(form.nameOf([...path, ...EARLIER_FILE]), token);
          return input.set('id', !isList && args.id != null && `${toText(args.id)}-resource-identity`);
        });
        // A browser would not send the form again without a new file.
        if (hidden.length > 0) tag.set('required', false);
        if (args.collection && !isList) {
          hidden.push(hiddenInput(form.nameOf([...path, '__collectionName']), args.collection));
        }
        return hidden.join('') + String(field.markErrors(tag));
      }),
  });
}

function earlierFile(field: FormField, uploads: UploadConverter): string | undefined {
  return submittedFile(field, field.path, uploads) ?? tokenFor(field.value, uploads);
}

function earlierFiles(field: FormField, uploads: UploadConverter): (string | undefined)[] {
  const path = listPathOf(field.path);
  const submitted = field.form.submittedAt(path);
  if (Array.isArray(submitted) || isPlainObject(submitted)) {
    return Object.keys(submitted).map((key) => submittedFile(field, [...path, key], uploads));
  }
  return isCollection(field.value) ? valuesOf(field.value).map((item) => tokenFor(item, uploads)) : [];
}

function submittedFile({ form }: FormField, path: FieldPath, uploads: UploadConverter): string | undefined {
  return uploads.tokenForSubmitted(form.submittedAt(path), !form.hasErrorsAt(path));
}

function tokenFor(value: unknown, uploads: UploadConverter): string | undefined {
  return value instanceof PersistentResource ? uploads.tokenFor(value) : undefined;
}
