// What hostile bodies cost a built application in Production, in the processor time of its server.
// BODIES=multipart measures only the shapes with that in their name.
import { join } from 'node:path';
import { createTarget } from '../../test/fuzz/target.ts';
import { MillraceProcess } from '../../test/support/cli.ts';
import { repositoryPath } from '../../test/support/project.ts';
import { SHAPES, type Shape } from '../bodies/shapes.ts';
import { median } from '../measure.ts';

const MOST_TIMES_VALID = 5;
/** For ten times the size. Collecting garbage costs more than in proportion once a body outlives the young space. */
const MOST_GROWTH = 20;
const ROUNDS = 5;

const rootPath = createTarget();
const start = (...words: string[]): MillraceProcess =>
  new MillraceProcess(rootPath, words, { NODE_ENV: 'production' }, [join(repositoryPath, 'bin/millrace.js')]);

const build = start('build');
if ((await build.exitCode) !== 0) throw new Error(build.printed);
const server = start('server:run', '--port', '0', '--workers', '1');
const origin = await server.prints(/http:\/\/127\.0\.0\.1:\d+/);

async function millisecondsUsed(): Promise<number> {
  return Number(await (await fetch(`${origin}/echo/cpu`)).text()) / 1000;
}

/** The mean of so many requests in a row, so that each body pays for its own garbage. */
async function costOf(shape: Shape, body: Buffer, count: number): Promise<{ milliseconds: number; status: number }> {
  const headers = { 'content-type': shape.mediaType, accept: 'application/json' };
  const before = await millisecondsUsed();
  let status = 0;
  for (let sent = 0; sent < count; sent++) {
    const response = await fetch(`${origin}/take/${shape.action}`, { method: 'POST', headers, body });
    await response.arrayBuffer();
    status = response.status;
  }
  return { milliseconds: ((await millisecondsUsed()) - before) / count, status };
}

async function measure(shape: Shape): Promise<void> {
  const most = Math.floor(shape.most);
  const [valid, worst, tenth] = [shape.valid(most), shape.worst(most), shape.worst(Math.floor(most / 10))].map((body) =>
    Buffer.from(body),
  );
  if (Math.abs(valid!.length / worst!.length - 1) > 0.1)
    throw new Error(`The bodies of "${shape.name}" differ in size.`);
  const rounds = [];
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push({
      valid: await costOf(shape, valid!, 2),
      worst: await costOf(shape, worst!, 2),
      tenth: await costOf(shape, tenth!, 10),
    });
  }
  // The first round only warms up.
  const [first, ...measured] = rounds;
  if (first!.valid.status !== 200) throw new Error(`The valid body of "${shape.name}" gets a ${first!.valid.status}.`);
  const cost = (kind: 'valid' | 'worst' | 'tenth'): number => median(measured.map((round) => round[kind].milliseconds));
  const [timesValid, growth] = [cost('worst') / cost('valid'), cost('worst') / cost('tenth')];
  const misses = timesValid > MOST_TIMES_VALID || growth > MOST_GROWTH || first!.worst.status >= 500;
  const figures = [worst!.length / 1024, first!.worst.status, cost('valid'), cost('worst')].map((figure) =>
    figure.toFixed(0),
  );
  printRow(shape.name, [...figures, timesValid.toFixed(1), growth.toFixed(1)], misses ? '  misses' : '');
  if (misses) process.exitCode = 1;
}

function printRow(name: string, cells: readonly string[], remark = ''): void {
  console.log(`  ${name.padEnd(40)}${cells.map((cell) => cell.padStart(10)).join('')}${remark}`);
}

try {
  printRow('', ['KB', 'status', 'valid ms', 'worst ms', '× valid', '× a tenth']);
  for (const shape of SHAPES) if (shape.name.includes(process.env.BODIES ?? '')) await measure(shape);
} finally {
  await server.stop();
}
