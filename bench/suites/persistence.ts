// Each call is a request of its own, so nothing is read from memory.
import { join } from 'node:path';
import Libsql from 'libsql';
import { runInExecution } from '../../src/base/execution/execution.ts';
import type { Engine } from '../../src/data/database/dialects/engine.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../test/support/databases.ts';
import { bootDomain, domainFiles } from '../../test/support/domain.ts';
import { createProject } from '../../test/support/project.ts';
import { measureRates, report } from '../measure.ts';

const TABLE = 'acme_blog_domain_model_post';
const Post = `@entity() export class Post { title = ''; @column({ type: 'text' }) content = ''; date = new Date(); }`;
const rootPath = createProject(domainFiles('Acme.Blog', { Post }, ['Post']));
const blog = await bootDomain(rootPath, 'Acme.Blog', {});
const posts = Object.assign(blog.repository('Post'), { defaultOrderings: { date: 'ASC' } });
await blog.request(() => {
  for (let day = 1; day <= 20; day++) {
    const fields = { title: `Post number ${day}`, content: 'x'.repeat(500), date: new Date(Date.UTC(2026, 0, day)) };
    posts.add(Object.assign(blog.create('Post'), fields));
  }
});
const identifier = blog.manager.identifierOf(await posts.findAll().first());

const raw = new Libsql(join(blog.kernel.dataPath, 'Persistent/Database.sqlite'));
const all = raw.prepare(`SELECT * FROM ${TABLE} ORDER BY date`);
const one = raw.prepare(`SELECT * FROM ${TABLE} WHERE persistence_object_identifier = ?`);
/** libsql frees its results only between turns of the event loop, which a server has after each request. */
let calls = 0;
const paced = (run: () => unknown) => async () => {
  await run();
  if (++calls % 64 === 0) await new Promise(setImmediate);
};

const lists = {
  'prepared SQL': paced(() => all.all([])),
  findAll: paced(() => runInExecution(() => posts.findAll().toArray())),
};
report('20 posts by date, a second', await measureRates(lists), 'prepared SQL');

const lookups = {
  'prepared SQL': paced(() => one.get([identifier])),
  findByIdentifier: paced(() => runInExecution(() => posts.findByIdentifier(identifier))),
  findOneBy: paced(() => runInExecution(() => posts.findOneBy({ title: 'Post number 3' }))),
};
report('One post, a second', await measureRates(lookups), 'prepared SQL');

await blog.kernel.shutdown();

const NUMBERS = {
  sqlite:
    '(WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT 1000000) SELECT n FROM numbers)',
  postgresql: 'generate_series(1, 1000000) AS n',
  mariadb: '(SELECT seq AS n FROM seq_1_to_1000000) numbers',
};
for (const engine of engines) {
  const notice = await skipWithoutDatabase(engine);
  if (notice) console.log(`\n${notice}`);
  else report(`Memory while iterating on ${engine}, in MB`, await memoryWhileIterating(engine), '250000 rows');
}

async function memoryWhileIterating(engine: Engine): Promise<Record<string, number>> {
  const { url, drop } = await createDatabase(engine);
  const settings = { Neos: { Flow: { persistence: { backendOptions: { url, queryTimeout: 300 } } } } };
  const archive = await bootDomain(rootPath, 'Acme.Blog', { settings });
  try {
    await archive.database.execute(
      `INSERT INTO ${TABLE} SELECT n, 'A post', 'x', '2026-02-01 00:00:00' FROM ${NUMBERS[engine]}`,
    );
    const memory: Record<string, number> = {};
    await archive.request(async () => {
      let count = 0;
      for await (const post of archive.repository('Post').findAll()) {
        if (post && ++count % 250_000 === 0) memory[`${count} rows`] = process.memoryUsage.rss() / 2 ** 20;
      }
    });
    return memory;
  } finally {
    await archive.kernel.shutdown();
    await drop();
  }
}
