// The application that the tests of faults, workers and several machines deploy.
import { domainFiles } from './domain.ts';
import type { Files } from './project.ts';

const CLASSES = {
  Note: `import type { PersistentResource } from 'millrace';
  @entity() export class Note {
    title = '';
    attachment: PersistentResource | null = null;
    @oneToMany() lines = new Collection<Line>(this);
  }`,
  Line: '@entity() export class Line { note: Note | null = null; }',
};

const NOTE_CONTROLLER = `
import { setTimeout } from 'node:timers/promises';
import { ActionController, PersistenceManager, PersistentResource, ResourceManager, type Integer } from 'millrace';
import { Line } from '../Domain/Model/Line.ts';
import { Note } from '../Domain/Model/Note.ts';
import type { NoteRepository } from '../Domain/Repository/NoteRepository.ts';

export class NoteController extends ActionController {
  constructor(
    private readonly notes: NoteRepository,
    private readonly resources: ResourceManager,
    private readonly persistenceManager: PersistenceManager,
  ) { super(); }

  async storeAction(title: string, attachment: PersistentResource | null = null, delay: Integer = 0) {
    const note = Object.assign(new Note(), { title, attachment });
    note.lines.add(new Line(), new Line(), new Line());
    this.notes.add(note);
    if (delay > 0) await setTimeout(delay);
    return String(process.pid);
  }

  async listAction() {
    return Promise.all((await this.notes.findAll()).map(async ({ title, lines, attachment }) => ({
      title,
      lines: (await lines).length,
      uri: attachment && this.resources.getPublicPersistentResourceUri(attachment),
    })));
  }

  async rowsAction() {
    const count = (type) => this.persistenceManager.createQuery(type).count();
    return { lines: await count(Line), resources: await count(PersistentResource) };
  }

  newAction() {}

  createAction(note: Note) {
    this.notes.add(note);
    this.addFlashMessage('Saved %s.', { arguments: [note.title] });
    return this.redirect('show', { note });
  }

  showAction(note: Note) { this.view.assign('note', note); }

  deleteAction(note: Note) {
    this.notes.remove(note);
    return 'deleted';
  }
}`;

const PROBE_CONTROLLER = `
import { once } from 'node:events';
import { ActionController, CacheManager, Database, Session } from 'millrace';

export class ProbeController extends ActionController {
  constructor(private readonly session: Session, private readonly caches: CacheManager, private readonly database: Database) {
    super();
  }

  pidAction() { return String(process.pid); }

  socketsAction() { return String(process.getActiveResourcesInfo().filter((name) => name === 'TCPSocketWrap').length); }

  async visitAction() {
    const visits = ((await this.session.get<number>('visits')) ?? 0) + 1;
    this.session.set('visits', visits);
    return String(visits);
  }

  async countAction() { return String(await this.caches.getCache('Acme_Notes_Counts').increment('count')); }

  async flushAction() {
    await this.caches.getCache('Acme_Notes_Counts').flush();
    return 'flushed';
  }

  /** Stays in flight until the process is told to stop, and for a while after. */
  async lingerAction(name: string) {
    const signal = once(process, 'SIGTERM');
    console.log('lingering ' + name);
    await signal;
    return this.forward('store', { title: name, delay: 300 }, { controller: 'Note' });
  }

  throwAction() { throw new Error('Thrown'); }

  async rejectAction() { throw undefined; }

  strayAction() {
    void Promise.reject(new Error('Not awaited'));
    setImmediate(() => { throw new Error('In a timer'); });
    return 'left';
  }

  hangAction() { return new Promise(() => {}); }

  hangInTransactionAction() {
    return this.database.transaction(async () => {
      await this.database.execute("INSERT INTO acme_notes_domain_model_note (persistence_object_identifier, title) VALUES ('1', 'hung')");
      await new Promise(() => {});
    });
  }

  /** The bound only keeps a failing test from leaving a process behind. */
  spinAction() { for (const end = Date.now() + 120_000; Date.now() < end; ); }

  async *floodAction() { for (;;) yield 'x'.repeat(65536); }
}`;

const ROUTES = `
- uriPattern: 'notes/{note}'
  defaults: { '@package': Acme.Notes, '@controller': Note, '@action': show, '@format': html }
  routeParts: { note: { objectType: 'Acme\\Notes\\Domain\\Model\\Note', uriPattern: '{title}' } }
- uriPattern: '{@controller}/{@action}'
  defaults: { '@package': Acme.Notes, '@format': html }
  appendExceedingArguments: true
`;

export const notesFiles: Files = {
  ...domainFiles('Acme.Notes', CLASSES, ['Note']),
  'Configuration/Routes.yaml': ROUTES,
  'Configuration/Caches.yaml': 'Acme_Notes_Counts: {}',
  'Packages/Acme.Notes/Classes/Controller/NoteController.ts': NOTE_CONTROLLER,
  'Packages/Acme.Notes/Classes/Controller/ProbeController.ts': PROBE_CONTROLLER,
  'Packages/Acme.Notes/Resources/Private/Templates/Note/New.html': `<f:form action="create" objectName="note" enctype="multipart/form-data">
    <f:form.textfield property="title" /><f:form.upload property="attachment" /></f:form>
    <f:form id="logout" controller="Login" action="logout"></f:form>`,
  'Packages/Acme.Notes/Resources/Private/Templates/Note/Show.html': `<f:flashMessages /><h1>{note.title}</h1>
    <f:if condition="{note.attachment}"><a id="attachment" href="{f:uri.resource(resource: note.attachment)}">File</a></f:if>
    <f:form action="delete" arguments="{note: note}"></f:form>`,
};

export const contentOf = (title: string): string => `The file of ${title}. `.repeat(200);

/** A request for `note/store`, with a file. */
export function storing(title: string): RequestInit {
  const body = new FormData();
  body.set('title', title);
  body.set('attachment', new Blob([contentOf(title)]), 'File.txt');
  return { method: 'POST', body };
}
