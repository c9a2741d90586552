// The application of bench/app beside NestJS and bare Fastify: rates, memory, and time to the first page.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { load, residentMegabytes } from '../http/load.ts';
import { prepareServers, serverNames, startServer, type Server, type ServerName } from '../http/servers.ts';
import { median, report } from '../measure.ts';

const PATHS = ['/hello/x', '/posts', '/posts/post-number-3'];
// Many short rounds, since a shared machine drifts within seconds.
const ROUNDS = 15;
const SECONDS = 1;
const WARM_UP_SECONDS = 3;

/** The median for each server, of rounds that take turns. */
async function compare(measure: (name: ServerName) => Promise<number>): Promise<Record<string, number>> {
  const samples = new Map(serverNames.map((name) => [name, [] as number[]]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of serverNames) samples.get(name)!.push(await measure(name));
  }
  return Object.fromEntries([...samples].map(([name, figures]) => [name, median(figures)]));
}

async function bodyOf({ origin }: Server, path: string): Promise<string> {
  const response = await fetch(origin + path);
  assert.equal(response.status, 200);
  return (await response.text()).replaceAll(origin, 'http://origin');
}

async function compareUnderLoad(servers: Record<ServerName, Server>): Promise<void> {
  for (const path of PATHS) {
    const bodies = await Promise.all(serverNames.map((name) => bodyOf(servers[name], path)));
    for (const body of bodies) assert.equal(body, bodies[0], `The bodies of ${path} differ.`);
    for (const name of serverNames) await load(servers[name].origin + path, WARM_UP_SECONDS);
  }
  const peaks = { Millrace: 0, NestJS: 0, Fastify: 0 };
  for (const path of PATHS) {
    const rates = await compare(async (name) => {
      const { rate, refused } = await load(servers[name].origin + path, SECONDS);
      assert.equal(refused, 0, `${name} refused requests for ${path}.`);
      peaks[name] = Math.max(peaks[name], residentMegabytes(servers[name]));
      return rate;
    });
    report(`${path}, requests a second`, rates, 'NestJS');
    console.log(`  Millrace reaches ${(rates.Millrace! / rates.Fastify!).toFixed(2)} × Fastify`);
  }
  report('Most resident memory under that load, in MB', peaks, 'NestJS');
}

async function flood(server: Server): Promise<void> {
  console.log('\nResident memory of Millrace under distinct URLs, two in five of them unknown');
  const script = join(import.meta.dirname, '../http/distinct-urls.lua');
  for (let run = 0, total = 0; total < 1_000_000; run++) {
    total += (await load(server.origin, 10, script, String(run))).requests;
    console.log(`  after ${total.toLocaleString('en').padStart(9)}  ${residentMegabytes(server).toFixed(0)} MB`);
  }
}

prepareServers();
const starts = await compare(async (name) => {
  const server = await startServer(name);
  await server.stop();
  return server.startMilliseconds;
});
report('From the start to the first /posts, in ms', starts, 'NestJS');

const servers = {} as Record<ServerName, Server>;
try {
  for (const name of serverNames) servers[name] = await startServer(name);
  await compareUnderLoad(servers);
  await flood(servers.Millrace);
} finally {
  for (const server of Object.values(servers)) await server.stop();
}
