// Whether matching and building grow with the number of routes, and what an entity link costs once its slug is cached.
import { uriBuilderFor } from '../../src/web/routing/services.ts';
import type { Router } from '../../src/web/routing/router.ts';
import { bootDomain, statementsOf } from '../../test/support/domain.ts';
import { newsFiles } from '../../test/support/news.ts';
import { createProject } from '../../test/support/project.ts';
import { routerFor } from '../../test/support/routes.ts';
import { measureRates, report } from '../measure.ts';

const ACTIONS = { index: '', new: '/new', show: '/{item}(.{@format})', edit: '/{item}/edit', page: '/page-{item}/all' };
const SAMPLES = 50;

function routesOf(count: number): Router {
  const controllers = Array.from({ length: count / Object.keys(ACTIONS).length }, (_, number) => `Things${number}`);
  return routerFor(
    controllers.flatMap((controller) =>
      Object.entries(ACTIONS).map(([action, rest]) => ({
        uriPattern: controller + rest,
        defaults: { '@package': 'Acme.Shop', '@controller': controller, '@action': action, '@format': 'html' },
      })),
    ),
  );
}

/** Each call takes the next of the last routes, which a search through the list would reach latest. */
function workOn(routes: Router): { match: () => unknown; build: () => unknown } {
  const values = routes.routes
    .slice(-SAMPLES)
    .map(({ defaults, uriPattern }) => (uriPattern.includes('{item}') ? { ...defaults, item: 'x' } : defaults));
  const requests = values.map((each) => ({ method: 'GET', relativePath: routes.resolve(each) as string }));
  if (!requests.every((request) => routes.match(request))) throw new Error('A built URI does not match.');
  let turn = 0;
  return {
    match: () => routes.match(requests[turn++ % SAMPLES]!),
    build: () => routes.resolve(values[turn++ % SAMPLES]!),
  };
}

const [few, many] = [workOn(routesOf(50)), workOn(routesOf(5000))];
report('Matches a second', await measureRates({ '50 routes': few.match, '5,000 routes': many.match }), '50 routes');
report('URIs built a second', await measureRates({ '50 routes': few.build, '5,000 routes': many.build }), '50 routes');

const rootPath = createProject(newsFiles);
const boot = () => bootDomain(rootPath, 'Acme.News', {});
const linksIn = ({ kernel }: Awaited<ReturnType<typeof boot>>) => {
  const builderFor = uriBuilderFor(kernel);
  return (action: string, values: Record<string, unknown>) => builderFor().uriFor(action, values, 'Story', 'Acme.News');
};

const first = await boot();
await first.request(async () => {
  for (let number = 0; number < 100; number++) {
    const story = Object.assign(first.create('Story') as object, { title: `Story number ${number}` });
    first.manager.add(story);
    await linksIn(first)('show', { story });
  }
});
await first.kernel.shutdown();

const news = await boot();
const link = linksIn(news);
let stories: object[] = [];
console.log('\nMapping queries for 100 entity links');
for (const state of ['cold', 'warm']) {
  const statements = await statementsOf(() =>
    news.request(async () => {
      stories = await news.manager.createQuery('Acme\\News\\Domain\\Model\\Story').execute();
      for (const story of stories) await link('show', { story });
    }),
  );
  console.log(`  ${state}  ${statements.filter((sql) => sql.includes('objectpathmapping')).length}`);
}

let turn = 0;
const rates = await measureRates({
  'with a text': () => link('link', { id: 'story-number-1' }),
  'with an entity': () => link('show', { story: stories[turn++ % stories.length] }),
});
report('Links a second', rates, 'with a text');
await news.kernel.shutdown();
