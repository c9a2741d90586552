import assert from 'node:assert/strict';
import { it } from 'node:test';
import { MillraceProcess } from '../../support/cli.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain } from '../../support/domain.ts';
import { newsFiles } from '../../support/news.ts';
import { createProject } from '../../support/project.ts';

const skips = await Promise.all(engines.map(skipWithoutDatabase));

for (const [index, engine] of engines.entries()) {
  it(`50 requests to two processes give each entity one slug on ${engine}`, { skip: skips[index] }, async (t) => {
    const { settings, drop } = await createDatabase(engine);
    const files = { ...newsFiles, 'Configuration/Settings.yaml': JSON.stringify(settings) };
    const news = await bootDomain(createProject(files), 'Acme.News', {});
    const servers = [0, 1].map(() => new MillraceProcess(createProject(files), ['server:run', '--port', '0']));
    t.after(async () => {
      await Promise.all([news.kernel.shutdown(), ...servers.map((server) => server.stop())]);
      await drop();
    });
    // Titles that differ in case collide too, though only MariaDB's primary key says so.
    const stories = Array.from({ length: 25 }, (_, number) =>
      Object.assign(news.create('Story'), { title: number % 2 ? 'Breaking News' : 'BREAKING NEWS' }),
    );
    await news.request(() => stories.forEach((story) => news.manager.add(story)));
    const ids = stories.map((story) => news.manager.identifierOf(story));
    const origins = await Promise.all(servers.map((server) => server.prints(/http:\/\/127\.0\.0\.1:\d+/)));
    const getAll = (origin: string, paths: string[]) =>
      Promise.all(paths.map(async (path) => (await fetch(origin + path)).text()));

    const links = ids.map((id) => `/link/${id}`);
    const [uris, reversed] = await Promise.all([getAll(origins[0], links), getAll(origins[1], links.toReversed())]);

    const expected = ids.map((_, number) => `/stories/breaking-news${number === 0 ? '' : `-${number}`}`);
    assert.deepEqual(uris.toSorted(), expected.toSorted());
    assert.deepEqual(reversed.toReversed(), uris);
    for (const origin of origins) assert.deepEqual(await getAll(origin, uris), ids);
    const sql = "SELECT identifier FROM neos_flow_mvc_routing_objectpathmapping WHERE uripattern = '{title}'";
    assert.equal((await news.database.query(sql)).length, ids.length);
  });
}
