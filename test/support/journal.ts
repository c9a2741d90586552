import { TestApplication } from 'millrace/testing';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { createSite } from './web.ts';

const errorsAt = (path: string): string => `
  <f:validation.results for="${path}">
    <f:for each="{validationResults.errors}" as="error"><p class="error">${path}: {error.message}</p></f:for>
  </f:validation.results>`;

const form = (action: string, object: string): string => `
  <f:form action="${action}" objectName="entry" object="{${object}}" enctype="multipart/form-data" id="form-{${object}.title}">
    <f:form.textfield property="title" id="title" class="wide" /> ${errorsAt('entry.title')}
    <f:form.textarea property="text" />
    <f:form.textfield property="rating" /> ${errorsAt('entry.rating')}
    <f:form.textfield property="day" type="date" />
    <f:form.textfield property="author.name" /> ${errorsAt('entry.author.name')}
    <f:form.checkbox property="isPublic" value="1" />
    <f:form.radio property="mood" value="glad" /> <f:form.radio property="mood" value="sad" />
    <f:form.select property="topic" options="{tags}" optionLabelField="name" prependOptionLabel="None" />
    <f:for each="{tags}" as="tag"><f:form.checkbox property="tags" value="{tag}" multiple="true" id="{tag.name}" /></f:for>
    <f:form.upload property="image" id="image" /> ${errorsAt('entry.image')}
    <f:form.upload property="files" multiple="true" collection="private" id="files" />
    <f:form.password name="pin" />
    <f:validation.ifHasErrors for="entry"><h2>Not saved</h2></f:validation.ifHasErrors>
    <f:form.submit value="Save" />
  </f:form>`;

const files = {
  'Configuration/Settings.yaml': `
Neos:
  Flow:
    i18n: { availableLocales: [en, de], detection: { acceptLanguage: true } }
    resource: { collections: { private: { storage: defaultPersistentResourcesStorage } } }`,
  'Classes/Domain/Model/Entry.ts': `
    import { Collection, entity, manyToMany, oneToOne, PersistentResource, validate, type Integer } from 'millrace';
    @entity() export class Tag { constructor(public name: string) {} }
    @entity() export class Author { @validate('StringLength', { maximum: 10 }) name = ''; }
    @entity() export class Entry {
      @validate('NotEmpty') @validate('StringLength', { minimum: 3 }) title = '';
      text = '';
      rating: Integer | null = null;
      day: Date | null = null;
      isPublic = true;
      isApproved = false;
      mood: 'glad' | 'sad' = 'glad';
      @oneToOne() author: Author | null = null;
      topic: Tag | null = null;
      @manyToMany() tags = new Collection<Tag>(this);
      @validate('FileExtension', { allowedExtensions: ['png'] }) image: PersistentResource | null = null;
      @manyToMany() files = new Collection<PersistentResource>(this);
    }`,
  'Classes/Domain/Repository/Repositories.ts': `
    import { Repository } from 'millrace';
    import { Entry, Tag } from '../Model/Entry.ts';
    export class EntryRepository extends Repository<Entry> {}
    export class TagRepository extends Repository<Tag> {}`,
  'Classes/Controller/EntryController.ts': `
    import { ActionController, type View } from 'millrace';
    import { Entry, Tag } from '../Domain/Model/Entry.ts';
    import { EntryRepository, TagRepository } from '../Domain/Repository/Repositories.ts';
    export class EntryController extends ActionController {
      constructor(private readonly entries: EntryRepository, private readonly tags: TagRepository) { super(); }
      protected override initializeView(view: View) { view.assign('tags', this.tags.findAll()); }
      tagAction(name: string) { this.tags.add(new Tag(name)); return ''; }
      indexAction() { this.view.assign('entries', this.entries.findAll()); }
      newAction() {}
      editAction(entry: Entry) { this.view.assign('entry', entry); }
      createAction(entry: Entry) { this.entries.add(entry); return this.#saved(entry); }
      updateAction(entry: Entry) { this.entries.update(entry); return this.#saved(entry); }
      async storedAction() {
        return Promise.all((await this.entries.findAll()).map(async (entry) => ({
          ...entry,
          author: entry.author?.name,
          topic: entry.topic?.name,
          image: entry.image?.filename,
          tags: (await entry.tags).map(({ name }) => name).sort(),
          files: (await entry.files).map((file) => file.collectionName + '/' + file.filename).sort(),
        })));
      }
      #saved(entry: Entry) { this.addFlashMessage('Saved'); return this.redirect('edit', { entry }); }
    }`,
  'Resources/Private/Templates/Entry/New.html': form('create', 'entry'),
  'Resources/Private/Templates/Entry/Edit.html': `<f:flashMessages />
    <f:if condition="{entry.image}"><img src="{f:uri.resource(resource: entry.image)}"></f:if> ${form('update', 'entry')}`,
  'Resources/Private/Templates/Entry/Index.html': `
    ${form('create', 'nothing')} <f:for each="{entries}" as="entry">${form('update', 'entry')}</f:for>`,
};

/** An application with one form that has a field of every kind, and the tags `tea` and `cake`. */
export async function bootJournal(settings: Dictionary = {}): Promise<TestApplication> {
  const application = await TestApplication.boot({ rootPath: createSite(files), settings });
  for (const name of ['tea', 'cake']) await application.browser().open(`/entry/tag?name=${name}`, { method: 'POST' });
  return application;
}

export async function storedEntries(application: TestApplication): Promise<Dictionary[]> {
  return (await application.browser().open('/entry/stored')).json<Dictionary[]>();
}
