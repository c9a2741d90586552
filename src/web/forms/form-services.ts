import type { PersistenceManager } from '../../data/persistence/index.ts';
import type { Translator } from '../i18n/index.ts';
import type { FormSignatures, UploadConverter } from '../mapping/index.ts';
import type { UriBuilderFactory } from '../views/index.ts';

export interface FormServices {
  readonly uriBuilderFor: UriBuilderFactory;
  readonly signatures: FormSignatures;
  readonly uploads: UploadConverter;
  readonly persistence: PersistenceManager;
  readonly translator: Translator;
  readonly locale: () => string;
  /** Undefined for a request whose forms need none. */
  csrfToken(): string | undefined;
  /** One forbids the attribute `style`. */
  hasContentSecurityPolicy(): boolean;
  /** Undefined unless someone is logged in. */
  accountTag(): string | undefined;
}

/** The identifier of an entity that is in the database. */
export function storedIdentifierOf(value: unknown, { persistence }: FormServices): string | undefined {
  const identifier = persistence.identifierOf(value);
  return identifier === undefined || persistence.isNew(value as object) ? undefined : identifier;
}
