export { LocaleService } from './locale-service.ts';
export type { PlaceholderFormatter } from './placeholders.ts';
export { Translator, type TranslationOptions } from './translator.ts';
