import { andThen } from '../../../../base/async/index.ts';
import { isNumeric, toText } from '../../../../php/index.ts';
import { defineViewHelper, fluidError, type ViewHelperInstance } from '../../../../fluid/index.ts';
import type { TranslationOptions, Translator } from '../../../i18n/index.ts';
import { requestOf } from '../../view-context.ts';

export function translateViewHelper(translator: Translator): ViewHelperInstance {
  return defineViewHelper({
    description: 'Translates by id, or by the original label.',
    arguments: {
      id: { type: 'string', description: 'The id of the unit.' },
      value: {
        type: 'string',
        description: 'The label, or what stands in for an unknown id. Defaults to the content.',
      },
      arguments: { type: 'dictionary', description: 'The values of the placeholders.' },
      source: { type: 'string', default: 'Main', description: 'The XLIFF file, without its extension.' },
      package: { type: 'string', description: 'The package of the file. Defaults to that of the request.' },
      quantity: { type: 'mixed', description: 'The number that chooses the plural form.' },
      locale: { type: 'string', description: 'Defaults to the current locale.' },
    },
    render(args, context) {
      const { id } = args;
      const options: TranslationOptions = {
        arguments: args.arguments,
        source: args.source,
        package: args.package || requestOf(context).packageKey,
        quantity: isNumeric(args.quantity) ? Number(args.quantity) : undefined,
        locale: args.locale,
      };
      if (!options.package) {
        throw fluidError('FLUID_INVALID_ARGUMENT', 'The request has no package whose translations could be used.', {
          hint: 'Give f:translate the argument "package".',
        });
      }
      return (
        (id === undefined ? undefined : translator.translateById(id, options)) ??
        andThen(args.value ?? context.renderChildren(), (label) =>
          id === undefined ? translator.translateByOriginalLabel(toText(label), options) : (label ?? id),
        )
      );
    },
  });
}
