import { domainFiles } from './domain.ts';
import type { Files } from './project.ts';

const files = domainFiles(
  'Acme.Site',
  {
    Topic: `@entity() export class Topic {
      name = '';
      isSecret = false;
      @oneToMany({ mappedBy: 'topic', orderBy: { title: 'ASC' } }) notes = new Collection<Note>(this);
    }`,
    Label: `@entity() export class Label { name = ''; }`,
    Note: `import type { Account } from 'millrace';
    @entity() export class Note {
      title = '';
      isDraft = false;
      rank: Integer = 0;
      date = new Date('2020-01-01');
      owner: Account | null = null;
      topic: Topic | null = null;
      @manyToMany() labels = new Collection<Label>(this);
    }`,
    Memo: `@entity() export class Memo extends Note { audience = 'all'; }`,
  },
  ['Topic', 'Label', 'Note'],
);

/** Entities for `securedProject`, with relations, a subclass and an owner. */
export const noteFiles: Files = Object.fromEntries(
  Object.entries(files).map(([path, source]) => [path.replace('Packages/Acme.Site/', ''), source]),
);

export const NOTE = 'Acme\\Site\\Domain\\Model\\Note';
export const OTHERS_NOTES = `isType("${NOTE}") && !(property("owner").equals("context.securityContext.account")) && property("owner") != null`;
