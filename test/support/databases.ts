import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { TestContext } from 'node:test';
import type { BackendOptions } from '../../src/data/database/connection-options.ts';
import { Database } from '../../src/data/database/database.ts';
import type { Engine } from '../../src/data/database/dialects/engine.ts';
import { connectionOptionsOf } from '../../src/data/database/connection-settings.ts';
import { dialects } from '../../src/data/database/dialects/dialects.ts';
import { repositoryPath, temporaryFolder } from './project.ts';
import { serviceUrls, skipWithoutService } from './services.ts';

/** All of them, or those that `TEST_ENGINES` lists. */
export const engines = (process.env.TEST_ENGINES?.split(',') ?? Object.keys(dialects)) as readonly Engine[];

export const flowDatabasePath = join(repositoryPath, 'test/fixtures/flow-database');

export interface TestDatabase {
  readonly url: string;
  /** For the `settings` option of an application. */
  readonly settings: { Neos: { Flow: { persistence: { backendOptions: { url: string } } } } };
  drop(): Promise<void>;
}

export async function skipWithoutDatabase(engine: Engine): Promise<false | string> {
  return engine !== 'sqlite' && skipWithoutService(engine);
}

/** A new database with a name of its own: empty, or with what Flow wrote, or with the dump in another folder. */
export async function createDatabase(
  engine: Engine,
  {
    flowDump = false,
    dumpPath = flowDump ? flowDatabasePath : undefined,
  }: { flowDump?: boolean; dumpPath?: string } = {},
): Promise<TestDatabase> {
  const name = `millrace_test_${randomBytes(6).toString('hex')}`;
  let url = `sqlite:///${join(temporaryFolder(), 'Database.sqlite')}`;
  let drop = async (): Promise<void> => {};
  if (engine !== 'sqlite') {
    const server = serviceUrls[engine];
    const isPostgresql = engine === 'postgresql';
    url = Object.assign(new URL(server), { pathname: `/${name}` }).href;
    await runScripts(server, [`CREATE DATABASE ${name}${isPostgresql ? " TEMPLATE template0 ENCODING 'UTF8'" : ''}`]);
    drop = () => runScripts(server, [`DROP DATABASE IF EXISTS ${name}${isPostgresql ? ' WITH (FORCE)' : ''}`]);
  }
  if (dumpPath) {
    const dump = readFileSync(join(dumpPath, `${engine}.sql`), 'utf8');
    // Behind a pooler, the settings that a dump makes would outlive it.
    const whole = engine === 'postgresql' ? `${dump}\nRESET ALL;` : dump;
    await runScripts(url, engine === 'mariadb' ? dump.split(/;\r?\n/).filter((part) => part.trim()) : [whole]);
  }
  return { url, settings: { Neos: { Flow: { persistence: { backendOptions: { url } } } } }, drop };
}

/** A connection of its own, which is closed when the test ends. */
export function connectTo(test: TestContext, url: string, options: BackendOptions = {}, timeZone?: string): Database {
  const database = new Database(connectionOptionsOf({ url, ...options }, resolve, '.', timeZone), { timeZone });
  test.after(() => database.close());
  return database;
}

const drops: (() => Promise<void>)[] = [];

/** The URL of a new database, which is dropped when all tests of the file have ended. */
export async function temporaryDatabase(engine: Engine): Promise<string> {
  const { url, drop } = await createDatabase(engine);
  if (drops.push(drop) === 1) process.once('beforeExit', () => Promise.all(drops.map((each) => each())));
  return url;
}

export async function runScripts(url: string, scripts: readonly string[]): Promise<void> {
  const options = connectionOptionsOf({ url, queryTimeout: 120 }, resolve, '.');
  const driver = await dialects[options.engine].openDriver(options);
  try {
    for (const script of scripts) await driver.run('script', script, []);
  } finally {
    await driver.close();
  }
}
