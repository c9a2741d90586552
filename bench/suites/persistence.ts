// Each call is a request of its own, so nothing is read from memory.
import { join } from 'node:path';
import Libsql from 'libsql';
import { runInScope } from '../../src/common/scope.ts';
import { bootDomain, domainFiles } from '../../test/support/domain.ts';
import { createProject } from '../../test/support/project.ts';
import { measureRates, report } from '../measure.ts';

const TABLE = 'acme_blog_domain_model_post';
const Post = `@entity() export class Post { title = ''; @column({ type: 'text' }) content = ''; date = new Date(); }`;
const blog = await bootDomain(createProject(domainFiles('Acme.Blog', { Post }, ['Post'])), 'Acme.Blog', {});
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
  findAll: paced(() => runInScope(() => posts.findAll().toArray())),
};
report('20 posts by date, a second', await measureRates(lists), 'prepared SQL');

const lookups = {
  'prepared SQL': paced(() => one.get([identifier])),
  findByIdentifier: paced(() => runInScope(() => posts.findByIdentifier(identifier))),
  findOneBy: paced(() => runInScope(() => posts.findOneBy({ title: 'Post number 3' }))),
};
report('One post, a second', await measureRates(lookups), 'prepared SQL');

await blog.database.execute(
  `INSERT INTO ${TABLE} WITH numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT 999980)
    SELECT n, 'Post ' || n, 'x', '2026-02-01 00:00:00' FROM numbers`,
);
const memory: Record<string, number> = {};
await blog.request(async () => {
  let count = 0;
  for await (const post of posts.findAll()) {
    if (post && ++count % 250_000 === 0) memory[`${count} rows`] = process.memoryUsage.rss() / 2 ** 20;
  }
});
report('Memory while iterating, in MB', memory, '250000 rows');
await blog.kernel.shutdown();
