import type { Dictionary } from '../../base/values/index.ts';
import { FRAMEWORK_PACKAGE_KEY } from '../../core/packages/index.ts';
import type { LocaleService } from './locale-service.ts';
import type { Message } from './message-catalog.ts';
import { fillPlaceholders, type FormatterResolver } from './message-placeholders.ts';
import { pluralForm } from './plurals.ts';
import type { TranslationFiles } from './translation-files.ts';

export interface TranslationOptions {
  /** The values of the placeholders. Without any, the placeholders stay as they are. */
  readonly arguments?: Readonly<Dictionary> | readonly unknown[] | undefined;
  /** Chooses the plural form. */
  readonly quantity?: number | undefined;
  /** Defaults to the current locale. */
  readonly locale?: string | undefined;
  /** The path of the XLIFF file without its extension. Defaults to `Main`. */
  readonly source?: string | undefined;
  /** Defaults to `Neos.Flow`. */
  readonly package?: string | undefined;
}

/** Translates from the XLIFF files under `Resources/Private/Translations`. The results are plain text. */
export class Translator {
  /** @internal */
  constructor(
    private readonly files: TranslationFiles,
    private readonly locales: LocaleService,
    private readonly resolveFormatter: FormatterResolver,
  ) {}

  /** The translation of the unit with this id, or undefined if no locale of the chain has it. */
  translateById(id: string, options: TranslationOptions = {}): string | undefined {
    const chain = this.locales.localeChain(options.locale);
    const message = this.#find(id, chain, options);
    if (!message) return undefined;
    return this.#fill(pluralForm(message.forms, options.quantity, message.locale), chain[0]!, options);
  }

  /** The translation of the unit whose source is this label, or else the label itself. */
  translateByOriginalLabel(label: string, options: TranslationOptions = {}): string {
    const { package: packageKey = FRAMEWORK_PACKAGE_KEY, source = 'Main' } = options;
    const chain = this.locales.localeChain(options.locale);
    for (const locale of chain) {
      const id = this.files.catalog(locale, packageKey, source)?.idOf(label);
      if (id !== undefined) return this.translateById(id, options)!;
    }
    return this.#fill(label, chain[0]!, options);
  }

  /** A unit without a target gives way to a translation into the same language, and else stands for itself. */
  #find(id: string, chain: readonly string[], options: TranslationOptions): Message | undefined {
    const { package: packageKey = FRAMEWORK_PACKAGE_KEY, source = 'Main' } = options;
    let untranslated: { message: Message; locale: string } | undefined;
    for (const locale of chain) {
      if (untranslated && !untranslated.locale.startsWith(`${locale}_`)) break;
      const message = this.files.catalog(locale, packageKey, source)?.byId.get(id);
      // In the folder of the source language, the source is the translation.
      if (message && (message.isTranslated || message.locale.split('_')[0] === locale.split('_')[0])) return message;
      if (message) untranslated ??= { message, locale };
    }
    return untranslated?.message;
  }

  #fill(text: string, locale: string, { arguments: values }: TranslationOptions): string {
    if (values === undefined || !text.includes('{') || Object.keys(values).length === 0) return text;
    return fillPlaceholders(text, values, locale, this.resolveFormatter);
  }
}
