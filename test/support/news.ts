import { domainFiles } from './domain.ts';

const routeTo = (action: string, uriPattern: string, part?: string): string => `
- uriPattern: '${uriPattern}'
  defaults: { '@package': Acme.News, '@controller': Story, '@action': ${action}, '@format': html }
  ${part === undefined ? '' : `routeParts: { story: { objectType: Acme\\News\\Domain\\Model\\Story, ${part} } }`}`;

/** An application whose stories may share a title, with a route for each kind of identity part. */
export const newsFiles = {
  ...domainFiles(
    'Acme.News',
    {
      Desk: `@entity() export class Desk { constructor(public name: string) {} }`,
      Story: `@entity() export class Story {
        @column({ type: 'text' }) title = '';
        date = new Date('2026-03-07T23:30:00Z');
        desk = new Ref<Desk | null>();
      }`,
    },
    ['Story', 'Desk'],
  ),
  'Configuration/Routes.yaml': [
    routeTo('show', 'stories/{story}(.{@format})', "uriPattern: '{title}'"),
    routeTo('print', 'print/{story}', "uriPattern: '{date:Y}/{desk.name}/{title}', createOnPersist: true"),
    routeTo('exact', 'exact/{story}', "uriPattern: 'Über {title}', toLowerCase: false"),
    routeTo('index', 'stories'),
    routeTo('link', 'link/{id}'),
    routeTo('create', 'create'),
    routeTo('delete', 'delete/{id}'),
  ].join(''),
  'Packages/Acme.News/Classes/Controller/StoryController.ts': `import { ActionController } from 'millrace';
    import { Story } from '../Domain/Model/Story.ts';
    import type { StoryRepository } from '../Domain/Repository/StoryRepository.ts';
    export class StoryController extends ActionController {
      constructor(private readonly stories: StoryRepository) { super(); }
      indexAction() { this.view.assign('stories', this.stories.findAll()); }
      showAction() { return this.request.arguments.story.__identity; }
      printAction() { return 'printed'; }
      async linkAction(id: string) {
        return this.uriBuilder.uriFor('show', { story: await this.stories.findByIdentifier(id) });
      }
      async createAction(title: string, fails = false) {
        const story = Object.assign(new Story(), { title });
        this.stories.add(story);
        if (fails) this.throwStatus(409, await this.uriBuilder.uriFor('show', { story }));
        return this.redirect('show', { story });
      }
      async deleteAction(id: string) {
        this.stories.remove(await this.stories.findByIdentifier(id));
        return 'deleted';
      }
    }`,
  'Packages/Acme.News/Resources/Private/Templates/Story/Index.html':
    '<f:for each="{stories}" as="story"><f:link.action action="show" arguments="{story: story}" /></f:for>',
};
