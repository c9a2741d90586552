import { domainFiles } from './domain.ts';

/** The package whose tables are in the dumps that Flow wrote. */
export const libraryFiles = domainFiles(
  'Acme.Library',
  {
    Author: `@entity() export class Author {
      fullName = '';
      @oneToMany({ mappedBy: 'author', orderBy: { publishedAt: 'ASC' } }) books = new Collection<Book>(this);
    }`,
    Tag: `@entity() export class Tag { @identity() label = ''; }`,
    Book: `import type { PersistentResource } from 'millrace';
    @entity() export class Book {
      title = '';
      @column({ type: 'text' }) blurb: string | null = null;
      pageCount: Integer = 0;
      price = 0;
      inStock = false;
      publishedAt = new Date();
      author: Author | null = null;
      @manyToMany() tags = new Collection<Tag>(this);
      @oneToOne() sample: PersistentResource | null = null;
    }`,
  },
  ['Author', 'Tag', 'Book'],
);
