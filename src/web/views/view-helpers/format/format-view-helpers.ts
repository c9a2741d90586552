import { defineViewHelper, type ViewHelperCollection } from '../../../../fluid/index.ts';
import type { LocaleService, Translator } from '../../../i18n/index.ts';
import { dateViewHelper } from './date.ts';
import { debugViewHelper } from './debug.ts';
import { numberViewHelpers } from './numbers.ts';
import { textViewHelpers } from './text.ts';
import { translateViewHelper } from './translate.ts';

export interface FormatServices {
  readonly locales: LocaleService;
  readonly translator: Translator;
  readonly identifierOf: (entity: object) => unknown;
  readonly isProduction: boolean;
}

/** Flow's `format.*`, `translate` and `debug`, apart from those in which it agrees with Fluid. */
export function createFormatViewHelpers(services: FormatServices): ViewHelperCollection {
  const { locales, translator, identifierOf, isProduction } = services;
  return {
    ...textViewHelpers,
    ...numberViewHelpers(locales),
    'format.date': dateViewHelper(locales),
    'format.identifier': defineViewHelper({
      description: 'Gives the identifier of an entity.',
      contentArgument: 'value',
      arguments: { value: { type: 'object', description: 'The entity. Defaults to the content.' } },
      render: ({ value }) => value && identifierOf(value),
    }),
    translate: translateViewHelper(translator),
    debug: debugViewHelper(!isProduction),
  };
}
