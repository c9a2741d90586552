// Random work on a graph of entities, compared with a model after each commit. See test/support/generated.ts.
import { join } from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Application, Database, PersistenceManager, ResourceManager } from '../../../src/index.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { forEachSeed, generatedTimeout } from '../../support/generated.ts';
import { Run } from '../../support/object-graph/run.ts';
import { graphPath } from '../../support/object-graph/schema.ts';

const USUAL_RUNS = { sqlite: 300, postgresql: 100, mariadb: 100 };

for (const engine of engines) {
  const options = { skip: await skipWithoutDatabase(engine), timeout: generatedTimeout };
  it(`stores what the model says on ${engine}`, options, async (test) => {
    const { url, settings, drop } = await createDatabase(engine);
    const application = await Application.boot({ rootPath: graphPath, context: 'Development', settings });
    test.after(() => application.shutdown().finally(drop));
    const graph = {
      application,
      manager: application.get(PersistenceManager),
      database: application.get(Database),
      resources: application.get(ResourceManager),
      classes: await import(pathToFileURL(join(graphPath, 'Packages/Acme.Graph/Classes/Domain/Model/Graph.ts')).href),
      written: new WeakSet(),
      refusal: undefined,
    };
    graph.manager.addCommitListener({
      duringCommit: () => graph.refusal && Promise.reject(graph.refusal),
      afterCommit: ({ added }) => added.forEach((entity) => graph.written.add(entity)),
    });
    // Nothing here has to survive a power cut.
    if (engine === 'sqlite') await graph.database.execute('PRAGMA synchronous = OFF');
    if (engine === 'postgresql') {
      await graph.database.execute(`ALTER DATABASE ${new URL(url).pathname.slice(1)} SET synchronous_commit = off`);
      await graph.database.execute('SET synchronous_commit = off');
    }
    await forEachSeed(USUAL_RUNS[engine], (random) => new Run(random, graph).run());
  });
}
