import { execSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import Database from 'libsql';

const appPath = join(import.meta.dirname, '../app');
const peersPath = join(import.meta.dirname, '../peers');
const peersDatabase = join(peersPath, 'Data/posts.sqlite');

const COMMANDS = {
  Millrace: [join(import.meta.dirname, '../../bin/millrace.js'), 'server:run'],
  NestJS: [join(peersPath, 'Build/nest.js')],
  Fastify: [join(peersPath, 'floor.js')],
};

export type ServerName = keyof typeof COMMANDS;
export const serverNames = Object.keys(COMMANDS) as ServerName[];

export interface Server {
  readonly origin: string;
  readonly process: ChildProcess;
  /** From the spawn to the first page that was read from the database. */
  readonly startMilliseconds: number;
  stop(): Promise<void>;
}

/** Builds all three, and gives the peers a copy of Millrace's posts. */
export function prepareServers(): void {
  execSync('npm run setup', { cwd: appPath, stdio: ['ignore', 'ignore', 'inherit'] });
  buildSync({
    entryPoints: [join(peersPath, 'nest/main.ts')],
    outfile: COMMANDS.NestJS[0]!,
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } },
  });
  rmSync(join(peersPath, 'Data'), { recursive: true, force: true });
  mkdirSync(join(peersPath, 'Data'));
  const database = new Database(peersDatabase);
  database.prepare('ATTACH ? AS source').run(join(appPath, 'Data/Persistent/Database.sqlite'));
  database.exec(`
    CREATE TABLE post (id TEXT PRIMARY KEY, slug TEXT UNIQUE, title TEXT, date DATETIME, content TEXT);
    INSERT INTO post
      SELECT persistence_object_identifier, lower(replace(title, ' ', '-')), title, replace(date, ' ', 'T') || 'Z', content
      FROM source.acme_bench_domain_model_post;
    DETACH source;
    PRAGMA journal_mode = WAL;`);
  database.close();
}

export async function startServer(name: ServerName): Promise<Server> {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const env = { ...process.env, NODE_ENV: 'production', PORT: String(port), DATABASE: peersDatabase };
  const start = performance.now();
  const child = spawn(process.execPath, COMMANDS[name], { cwd: appPath, env, stdio: ['ignore', 'ignore', 'inherit'] });
  const exited = once(child, 'exit');
  while (!(await fetch(`${origin}/posts`).catch(() => undefined))) {
    if (child.exitCode !== null) throw new Error(`${name} did not start.`);
    await setTimeout(5);
  }
  const stop = async (): Promise<void> => void (child.kill(), await exited);
  return { origin, process: child, startMilliseconds: performance.now() - start, stop };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
