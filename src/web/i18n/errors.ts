import { defineErrors } from '../../base/errors/index.ts';

export const i18nError = defineErrors({
  I18N_XLIFF_INVALID: { summary: 'A translation file is not well-formed XLIFF 1.2.' },
  I18N_PLACEHOLDER_INVALID: { summary: 'A placeholder in a translation is malformed, or its argument is missing.' },
  I18N_FORMAT_INVALID: { summary: 'A formatter, a format or a currency code is not known.' },
  I18N_SETTING_INVALID: { summary: 'A setting under `Neos.Flow.i18n` names something that is not a locale.' },
});
