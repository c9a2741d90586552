export { LocaleService } from './locale-service.ts';
export { MessageCatalog } from './message-catalog.ts';
export type { PlaceholderFormatter } from './message-placeholders.ts';
export { i18nModule } from './module.ts';
export { formatCurrency, formatDecimal, hasDecimalComma } from './number-formats.ts';
export { localeService, translationFiles, translator } from './services.ts';
export { Translator, type TranslationOptions } from './translator.ts';
