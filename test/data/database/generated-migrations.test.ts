// Random changes of a model go through generate and run: on a database that Development uses all the while, and on
// one that starts empty and only ever sees the migrations. Both must end with the same schema, and with their rows.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { it } from 'node:test';
import { connectionOptionsOf } from '../../../src/data/database/connection-settings.ts';
import { Database } from '../../../src/data/database/database.ts';
import { Migrator } from '../../../src/data/database/migrations/migrator.ts';
import { actualSchema } from '../../../src/data/database/schema/actual-schema.ts';
import { entityTables } from '../../../src/data/persistence/model/entity-tables.ts';
import { ChangingModel, mapped } from '../../support/changing-model.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { forEachSeed, generatedTimeout } from '../../support/generated.ts';
import { ModelledRows } from '../../support/modelled-rows.ts';
import { temporaryFolder } from '../../support/project.ts';

const USUAL_RUNS = { sqlite: 100, postgresql: 20, mariadb: 12 };

for (const engine of engines) {
  const options = { skip: await skipWithoutDatabase(engine), timeout: generatedTimeout };
  it(`keeps rows and agrees on the schema through random changes of a model on ${engine}`, options, async (test) => {
    const urls = [await emptyDatabase(engine, test), await emptyDatabase(engine, test)];
    const target = { key: 'Acme.Shop', path: temporaryFolder() };
    await forEachSeed(USUAL_RUNS[engine], async (random) => {
      const story = [];
      const [used, fresh] = await Promise.all(urls.map(open));
      try {
        await evolve({ used, fresh, target, random, story });
        for (const database of [used, fresh]) await dropTables(database);
      } catch (cause) {
        throw new Error(story.join('\n'), { cause });
      } finally {
        rmSync(join(target.path, 'Migrations'), { recursive: true, force: true });
        for (const database of [used, fresh]) await database.close();
      }
    });
  });
}

async function evolve({ used, fresh, target, random, story }) {
  const { dialect } = used;
  const model = new ChangingModel(random);
  const [usedRows, freshRows] = [new ModelledRows(used, random), new ModelledRows(fresh, random)];
  const tablesOf = (entities) => entityTables(dialect, [...mapped(entities, dialect).values()]);
  const migratorOf = (database, entities = model.entities) => new Migrator(database, tablesOf(entities), [target]);
  let migrated = [];
  for (let rounds = random.integer(2, 3); rounds > 0; rounds--) {
    const seen = [migrated];
    for (let changes = random.integer(1, 4); changes > 0; changes--) {
      story.push(model.change());
      if (random.chance(0.5)) continue;
      story.push('Development runs');
      seen.push(structuredClone(model.entities));
      await migratorOf(used).addMissing();
      const isRenamed = (id) => model.recent.has(`rename ${id}`);
      await usedRows.use(model.entities, (owner, field) => ![owner.id, field.id, field.target].some(isRenamed));
    }
    const renames = renamesBetween(seen, model.entities, dialect);
    const confirmRename = ({ from, to }) => renames.likely.has(`${from}:${to}`);
    story.push(`generate ${renames.requests}`);
    const migration = await migratorOf(used).generate(target, { renames: renames.requests, confirmRename });
    if (migration) story.push(readFileSync(migration.file, 'utf8'));
    for (const [database, rows] of [
      [used, usedRows],
      [fresh, freshRows],
    ]) {
      story.push(`run on the ${database === used ? 'used' : 'fresh'} database`);
      await migratorOf(database).migrate();
      await rows.verify(model.entities);
    }
    const tables = tablesOf(model.entities);
    assert.deepEqual(await shapesOf(used, tables), await shapesOf(fresh, tables, true));
    if (migration && random.chance(0.3)) {
      story.push('roll back and run again');
      await migratorOf(fresh).rollBack();
      assert.deepEqual(await migratorOf(fresh, migrated).difference(), []);
      await freshRows.verify(migrated, ({ id }) =>
        model.entities.some(({ fields }) => fields.some((one) => one.id === id)),
      );
      await migratorOf(fresh).migrate();
      await freshRows.verify(model.entities);
    }
    for (const rows of [usedRows, freshRows]) await rows.use(model.entities);
    migrated = structuredClone(model.entities);
    model.recent.clear();
  }
  assert.deepEqual(await migratorOf(fresh).difference(), []);
  assert.equal(await migratorOf(used).generate(target), undefined);
}

/** What a programmer would say: `--rename` for fields and classes, and yes when asked about a join table. */
function renamesBetween(earlier, entities, dialect) {
  const partsOf = (all) => all.flatMap((entity) => [entity, ...entity.fields.map((field) => ({ ...field, entity }))]);
  const [requests, likely] = [new Set(), new Set()];
  const [parts, models] = [partsOf(entities), mapped(entities, dialect)];
  const stored = (name) => dialect.ddl.storedName(name, []);
  for (const before of earlier) {
    const oldModels = mapped(before, dialect);
    for (const old of partsOf(before)) {
      const now = parts.find(({ id }) => id === old.id);
      if (!now) continue;
      if (old.relation?.endsWith('Many')) {
        const { table } = oldModels.get(old.entity.id).properties.get(old.name).storage;
        likely.add(`${table}:${models.get(now.entity.id).tables[0]}_${now.name}_join`);
      } else if (now.name !== old.name) {
        requests.add(`${stored(old.name)}:${stored(now.name)}`);
      }
    }
  }
  return { requests: [...requests], likely };
}

/** Values of a field that no migration ever had may stay in a column of their own, on the used database alone. */
async function shapesOf(database, expected, isExact = false) {
  const tables = await actualSchema(database.dialect.catalog, await database.open());
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  return expected.map((wanted) => {
    const { name, columns, primaryKey, indexes, foreignKeys } = tables.find((table) => table.name === wanted.name);
    const counts = (column) => isExact || !column.nullable || wanted.columns.some((one) => one.name === column.name);
    const columnShapes = sorted(columns.filter(counts).map((column) => [column.name, column.type, column.nullable]));
    return { name, primaryKey, columns: columnShapes, indexes: sorted(indexes), foreignKeys: sorted(foreignKeys) };
  });
}

async function emptyDatabase(engine, test) {
  const { url, drop } = await createDatabase(engine);
  test.after(drop);
  return url;
}

/** Anew for each run, since a prepared statement knows the types that its columns had. */
async function open(url) {
  const database = new Database(connectionOptionsOf({ url }, resolve, '.'));
  if (database.dialect.isEmbedded) await (await database.open()).run('script', 'PRAGMA synchronous = OFF', []);
  return database;
}

async function dropTables(database) {
  const { catalog, ddl } = database.dialect;
  await (
    await database.open()
  ).changeSchema(async (runner) => {
    const changes = (await actualSchema(catalog, runner)).map((from) => ({ from, to: undefined }));
    for (const sql of ddl.between(changes)) await runner.run('script', sql, []);
  });
}
