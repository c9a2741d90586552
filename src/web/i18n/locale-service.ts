import { extname } from 'node:path';
import { boundedMemo } from '../../base/values/index.ts';
import { normalizeLocale, requireLocale } from '../../base/text/index.ts';
import { ExecutionSlot } from '../../base/execution/index.ts';

const MAX_ACCEPTED_LANGUAGES = 20;
const LONGEST_REMEMBERED_HEADER = 200;

export interface LocaleOptions {
  readonly defaultLocale: string;
  readonly fallbackOrder: readonly string[];
  /** Whether `de_CH` stands alone, without `de` behind it. */
  readonly isStrict: boolean;
  readonly availableLocales: () => readonly string[];
  readonly fileExists: (path: string) => boolean;
}

/** Knows the locale of each request, and which locales stand in for which. A locale is a text such as `de_CH`. */
export class LocaleService {
  readonly #current = new ExecutionSlot<string>('The current locale');
  readonly defaultLocale: string;
  readonly #options: LocaleOptions;
  readonly #chainOf = boundedMemo(500, (locale) => this.#buildChain(requireLocale(locale)));
  readonly #detected = boundedMemo(500, (header) => this.#detect(header));
  #available: readonly string[] | undefined;

  /** @internal */
  constructor(options: LocaleOptions) {
    this.#options = options;
    this.defaultLocale = options.defaultLocale;
  }

  /** The locale of the running request or command. Setting it affects no other. */
  get currentLocale(): string {
    return this.#current.get() ?? this.defaultLocale;
  }

  set currentLocale(locale: string) {
    this.#current.set(requireLocale(locale));
  }

  /** Runs `action` in another locale, such as that of a mail's recipient. */
  withLocale<T>(locale: string, action: () => T): T {
    return this.#current.with(requireLocale(locale), action);
  }

  get availableLocales(): readonly string[] {
    return (this.#available ??= Object.freeze([...new Set(this.#options.availableLocales())]));
  }

  /** The locales in which a translation or a file is looked for, in order. */
  localeChain(locale = this.currentLocale): readonly string[] {
    return this.#chainOf(locale);
  }

  /** The available locale that is the same, else more general, else of the same language. */
  findBestMatchingLocale(identifier: string): string | undefined {
    const locale = normalizeLocale(identifier);
    if (locale === undefined) return undefined;
    const candidates = withParents(locale);
    return (
      candidates.find((candidate) => this.availableLocales.includes(candidate)) ??
      this.availableLocales.find((available) => available.startsWith(`${candidates.at(-1)}_`))
    );
  }

  /** The available locale that an `Accept-Language` header prefers, or else the default. */
  detectLocale(acceptLanguage: string | undefined): string {
    const header = acceptLanguage ?? '';
    return header.length > LONGEST_REMEMBERED_HEADER ? this.#detect(header) : this.#detected(header);
  }

  /** `logo.de.png` for `logo.png`, if a locale of the chain has such a file, or else the path or `resource://` URI as it is. */
  localizedFile(path: string, locale = this.currentLocale): string {
    const extension = extname(path);
    const stem = path.slice(0, path.length - extension.length);
    return (
      this.localeChain(locale)
        .map((candidate) => `${stem}.${candidate}${extension}`)
        .find(this.#options.fileExists) ?? path
    );
  }

  #detect(acceptLanguage: string): string {
    const wishes = acceptLanguage.split(',', MAX_ACCEPTED_LANGUAGES).map((wish) => {
      const [range = '', parameter = ''] = wish.split(';');
      return { range: range.trim(), quality: Number(/^\s*q=([\d.]+)/i.exec(parameter)?.[1] ?? 1) };
    });
    for (const { range } of wishes.filter(({ quality }) => quality > 0).sort((a, b) => b.quality - a.quality)) {
      const locale = range === '*' ? this.defaultLocale : this.findBestMatchingLocale(range);
      if (locale !== undefined) return locale;
    }
    return this.defaultLocale;
  }

  #buildChain(locale: string): readonly string[] {
    const locales = [locale, ...this.#options.fallbackOrder, this.defaultLocale];
    return Object.freeze([...new Set(this.#options.isStrict ? locales : locales.flatMap(withParents))]);
  }
}

function withParents(locale: string): string[] {
  return locale.split('_').map((_, index, parts) => parts.slice(0, parts.length - index).join('_'));
}
