import type { TranslationUnit } from './xliff.ts';

/** The text of one unit in each of its plural forms. */
export interface Message {
  readonly forms: readonly string[];
  /** The locale whose plural rules and formats fit the text. */
  readonly locale: string;
  /** False when the unit has no target, so that its source stands in. */
  readonly isTranslated: boolean;
}

/** The messages of one source of one package in one locale. */
export class MessageCatalog {
  readonly byId = new Map<string, Message>();
  readonly #idsByLabel = new Map<string, string>();

  /** A later unit overrides an earlier one, unless it has no target and the earlier one has. */
  add(id: string, { sources, targets }: TranslationUnit, locale: string, sourceLocale: string): void {
    const isTranslated = targets.some(Boolean);
    if (sources[0] && !this.#idsByLabel.has(sources[0])) this.#idsByLabel.set(sources[0], id);
    if (!isTranslated && this.byId.get(id)?.isTranslated) return;
    const forms = Array.from(sources, (source, form) => targets[form] || source || '');
    this.byId.set(id, { forms, isTranslated, locale: isTranslated ? locale : sourceLocale });
  }

  idOf(label: string): string | undefined {
    return this.#idsByLabel.get(label);
  }
}
