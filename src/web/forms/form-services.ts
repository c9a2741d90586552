import type { Translator } from '../i18n/translator.ts';
import type { PersistenceManager } from '../../data/persistence/persistence-manager.ts';
import type { FormSignatures } from '../mapping/form-signatures.ts';
import type { UploadConverter } from '../mapping/converters/upload-converter.ts';
import type { UriBuilderFactory } from '../views/view-helpers/uri/action-uri.ts';

export interface FormServices {
  readonly uriBuilderFor: UriBuilderFactory;
  readonly signatures: FormSignatures;
  readonly uploads: UploadConverter;
  readonly persistence: PersistenceManager;
  readonly translator: Translator;
  /** Undefined for a request whose forms need none. */
  csrfToken(): string | undefined;
}

/** The identifier of an entity that is in the database. */
export function storedIdentifierOf(value: unknown, { persistence }: FormServices): string | undefined {
  const identifier = persistence.identifierOf(value);
  return identifier === undefined || persistence.isNew(value as object) ? undefined : identifier;
}
