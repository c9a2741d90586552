// The classes of the generated test of the unit of work, and what the manual says about their relations.
import { createProject } from '../project.ts';

const joined = (name: string): string => `joinTable: { name: '${name}', ownerColumn: 'origin', targetColumn: 'goal' }`;
const COMMON = `@identifier() id = ''; hits: Integer = 0;`;

export const graphPath = createProject({
  'Packages/Acme.Graph/Classes/Domain/Model/Graph.ts': `import { Collection, PersistentResource, Ref, Repository, column,
      entity, identifier, identity, manyToMany, oneToMany, oneToOne, version, type Integer } from 'millrace';
    @entity({ table: 'shelf' }) export class Shelf { ${COMMON}
      @identity() label = '';
      @oneToMany() books = new Collection<Book>(this);
      @oneToOne() sign: Sign | null = null;
      @oneToOne() neighbour = new Ref<Shelf | null>();
    }
    @entity({ table: 'sign' }) export class Sign { ${COMMON}
      @oneToOne({ mappedBy: 'sign' }) shelf = new Ref<Shelf | null>();
    }
    @entity({ table: 'book' }) export class Book { ${COMMON}
      @version() version: Integer = 0;
      shelf = new Ref<Shelf | null>();
      cover: PersistentResource | null = null;
      pinned = new Ref<Chapter | null>();
      @oneToMany() chapters = new Collection<Chapter>(this);
      @manyToMany({ ${joined('book_tags')} }) tags = new Collection<Tag>(this);
      @manyToMany({ ${joined('book_readers')} }) readers: Person[] = [];
    }
    @entity({ table: 'tag' }) export class Tag { ${COMMON}
      @column({ unique: true }) label: string | null = null;
      @manyToMany({ mappedBy: 'tags' }) books: Book[] = [];
    }
    @entity({ table: 'chapter' }) export class Chapter { ${COMMON}
      @column({ unique: true }) label: Integer = 0;
      book: Book | null = null;
      @oneToMany() verses: Verse[] = [];
      @oneToMany({ ${joined('chapter_notes')} }) notes = new Collection<Note>(this);
      @manyToMany({ ${joined('chapter_topics')} }) topics = new Collection<Shelf>(this);
    }
    @entity({ table: 'verse' }) export class Verse { ${COMMON}
      chapter = new Ref<Chapter | null>();
    }
    @entity({ table: 'note' }) export abstract class Note { ${COMMON} }
    @entity() export class Remark extends Note { about: Chapter | null = null; }
    @entity() export class Quote extends Note { about = new Ref<Party | null>(); }
    @entity({ table: 'party', inheritance: 'joined' }) export abstract class Party { ${COMMON}
      @oneToOne() portrait = new Ref<PersistentResource | null>();
    }
    @entity({ table: 'person' }) export class Person extends Party {
      @column({ nullable: false }) employer!: Company;
      @manyToMany({ mappedBy: 'readers' }) books = new Collection<Book>(this);
    }
    @entity({ table: 'company' }) export class Company extends Party {
      boss: Person | null = null;
      @oneToMany() staff: Person[] = [];
      @oneToMany({ ${joined('company_drafts')} }) drafts: Chapter[] = [];
      @oneToMany({ ${joined('company_notes')} }) notes = new Collection<Note>(this);
    }
    export class ShelfRepository extends Repository<Shelf> {}
    export class BookRepository extends Repository<Book> {}
    export class PartyRepository extends Repository<Party> {}`,
});

export const ROOTS = ['Shelf', 'Book', 'Person', 'Company'];

/** Where the identifiers and fields of each class are. */
export const TABLES: Record<string, string> = {
  Shelf: 'shelf',
  Sign: 'sign',
  Book: 'book',
  Tag: 'tag',
  Chapter: 'chapter',
  Verse: 'verse',
  Remark: 'note',
  Quote: 'note',
  Person: 'party',
  Company: 'party',
};

/** The classes with a unique `label`. */
export const LABELLED = ['Shelf', 'Tag', 'Chapter'];

export interface Kind {
  readonly from: readonly string[];
  readonly field: string;
  readonly to: readonly string[];
  /** The field of the other side. */
  readonly inverse?: string;
  /** The join table, or else the table that has the column. */
  readonly table: string;
  readonly isJoined?: boolean;
  /** Whether only one entity may lead to each target. */
  readonly isExclusive?: boolean;
  readonly isRequired?: boolean;
  /** Which end holds the other as its part. */
  readonly holder?: 'from' | 'to';
  /** Whether the part outlives being let go of, though not its holder's removal. */
  readonly keepsOrphans?: boolean;
}

const [NOTES, PARTIES] = [
  ['Remark', 'Quote'],
  ['Person', 'Company'],
];
const ownedList = { isJoined: true, isExclusive: true, holder: 'from' } as const;

export const KINDS: readonly Kind[] = [
  { from: ['Shelf'], field: 'sign', to: ['Sign'], inverse: 'shelf', table: 'shelf', isExclusive: true, holder: 'from' },
  { from: ['Shelf'], field: 'neighbour', to: ['Shelf'], table: 'shelf', isExclusive: true },
  { from: ['Book'], field: 'shelf', to: ['Shelf'], inverse: 'books', table: 'book' },
  { from: ['Book'], field: 'cover', to: ['Upload'], table: 'book', holder: 'from' },
  { from: ['Book'], field: 'pinned', to: ['Chapter'], table: 'book', holder: 'from', keepsOrphans: true },
  { from: ['Book'], field: 'tags', to: ['Tag'], inverse: 'books', table: 'book_tags', isJoined: true, holder: 'from' },
  { from: ['Book'], field: 'readers', to: ['Person'], inverse: 'books', table: 'book_readers', isJoined: true },
  { from: ['Chapter'], field: 'book', to: ['Book'], inverse: 'chapters', table: 'chapter', holder: 'to' },
  { from: ['Chapter'], field: 'notes', to: NOTES, table: 'chapter_notes', ...ownedList },
  { from: ['Chapter'], field: 'topics', to: ['Shelf'], table: 'chapter_topics', isJoined: true },
  { from: ['Verse'], field: 'chapter', to: ['Chapter'], inverse: 'verses', table: 'verse', holder: 'to' },
  { from: ['Remark'], field: 'about', to: ['Chapter'], table: 'note', holder: 'from', keepsOrphans: true },
  { from: ['Quote'], field: 'about', to: PARTIES, table: 'note' },
  { from: PARTIES, field: 'portrait', to: ['Upload'], table: 'party', isExclusive: true, holder: 'from' },
  { from: ['Person'], field: 'employer', to: ['Company'], inverse: 'staff', table: 'person', isRequired: true },
  { from: ['Company'], field: 'boss', to: ['Person'], table: 'company' },
  { from: ['Company'], field: 'drafts', to: ['Chapter'], table: 'company_drafts', ...ownedList },
  { from: ['Company'], field: 'notes', to: NOTES, table: 'company_notes', ...ownedList },
];
