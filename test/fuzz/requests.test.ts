import assert from 'node:assert/strict';
import { request as httpRequest } from 'node:http';
import { test } from 'node:test';
import { decodeEntities } from '../../src/base/text/index.ts';
import { DEFAULT_LIMITS } from '../../src/http/bodies/limits.ts';
import { FROM_SOURCE, MillraceProcess } from '../support/cli.ts';
import { fuzz, generatedTimeout } from '../support/generated.ts';
import { abridged } from './mutation.ts';
import { validArguments, type Stored } from './request-data.ts';
import { generateRequest, type FuzzedRequest } from './requests.ts';
import { createTarget } from './target.ts';

const MAX_ERROR_BYTES = 64_000;
const MAX_LOG_BYTES = 256_000;
const HANG_MILLISECONDS = 120_000;

interface Answer {
  readonly status: number;
  readonly body: Buffer;
}

/** The target in a process of its own with 128 MB of heap. It runs in Development, whose error pages say the most. */
class TargetServer {
  #process: MillraceProcess | undefined;
  #port = 0;

  constructor(private readonly rootPath: string) {}

  async start(): Promise<void> {
    const program = ['--max-old-space-size=128', ...FROM_SOURCE];
    this.#process = new MillraceProcess(this.rootPath, ['server:run', '--no-watch', '--port', '0'], {}, program);
    this.#port = Number(await this.#process.prints(/(?<=http:\/\/127\.0\.0\.1:)\d+/));
  }

  async stop(): Promise<void> {
    await this.#process?.stop('SIGKILL');
  }

  /** What it has printed since the last call. */
  takeOutput(): string {
    const { printed } = this.#process!;
    this.#process!.printed = '';
    return printed;
  }

  send({ path, headers, body }: FuzzedRequest): Promise<Answer> {
    const method = body === undefined ? 'GET' : 'POST';
    const options = { host: '127.0.0.1', port: this.#port, method, path, headers, timeout: HANG_MILLISECONDS };
    return new Promise((resolve, reject) => {
      const sending = httpRequest({ ...options, agent: false, headers: { ...headers, connection: 'keep-alive' } });
      sending.on('response', (response) => {
        const answer = (chunks: Buffer[]): void =>
          resolve({ status: response.statusCode!, body: Buffer.concat(chunks) });
        response
          .toArray()
          .then(answer, reject)
          .finally(() => sending.destroy());
      });
      sending.on('error', reject).on('timeout', () => sending.destroy(new Error('There is no answer.')));
      sending.end(body === undefined ? undefined : Buffer.from(body));
    });
  }

  async read(path: string, body?: string): Promise<string> {
    const answer = await this.send({ path, headers: {}, body });
    assert.equal(answer.status, 200, `${path}: ${answer.body}`);
    return answer.body.toString();
  }
}

function hiddenFieldsIn(page: string): object {
  const inputs = page.matchAll(/type="hidden" name="(__\w+)" value="([^"]*)"/g);
  return Object.fromEntries(Array.from(inputs, ([, name, value]) => [name, decodeEntities(value!)]));
}

/** A form that has failed is the application's own page, and must show again all that was typed. */
function mostErrorBytesFor(request: FuzzedRequest, answer: Answer): number {
  const isForm = answer.body.subarray(0, 100).includes('<form');
  const escapedBytes = '&quot;'.length * Buffer.byteLength(request.body ?? request.path);
  // A character that counts once against the limit takes up to three bytes.
  return MAX_ERROR_BYTES + (isForm ? Math.min(escapedBytes, 3 * DEFAULT_LIMITS.bodySize) : 0);
}

async function faultOf(
  server: TargetServer,
  request: FuzzedRequest,
  statuses: Map<number, number>,
): Promise<string | undefined> {
  let answer: Answer;
  try {
    answer = await server.send(request);
  } catch (error) {
    await server.stop();
    const cause = /FATAL ERROR.*/.exec(server.takeOutput())?.[0] ?? String(error);
    await server.start();
    return `is not answered\n${cause}`;
  }
  const { status, body } = answer;
  const output = server.takeOutput();
  statuses.set(status, (statuses.get(status) ?? 0) + 1);
  if (status >= 500) return `gets a ${status}\n${(output || body.toString()).slice(0, 1500)}`;
  if (status >= 400 && body.length > mostErrorBytesFor(request, answer))
    return `gets a long error\n${body.length} bytes`;
  return output.length > MAX_LOG_BYTES ? `fills the log\n${output.length} characters` : undefined;
}

test(
  'no request gets a 500 or a long error, or ends a server with 128 MB of heap',
  { timeout: generatedTimeout },
  async (t) => {
    const rootPath = createTarget();
    for (const command of ['migration:generate', 'migration:run']) {
      const run = new MillraceProcess(rootPath, [command]);
      assert.equal(await run.exitCode, 0, run.printed);
    }
    const server = new TargetServer(rootPath);
    t.after(() => server.stop());
    await server.start();
    const valid = validArguments(JSON.parse(await server.read('/form/seed', '')) as Stored);
    const hidden = hiddenFieldsIn(await server.read('/form/new'));

    const statuses = new Map<number, number>();
    const accepted = new Set<string>();
    const summary = await fuzz({ runs: 20_000, seconds: 60 }, async (random) => {
      const action = random.chance(0.1) ? 'form/create' : random.pick(Object.keys(valid));
      const request = generateRequest(random, action, valid[action], action === 'form/create' ? hidden : {});
      const before = statuses.get(200);
      const fault = await faultOf(server, request, statuses);
      if (statuses.get(200) !== before) accepted.add(action);
      if (fault === undefined) return;
      const type = request.headers['content-type']?.split(';', 1)[0] ?? 'a query';
      const sent = request.body ?? request.path;
      throw new Error(
        `/${action} with ${type} ${fault}\n${sent.length} characters: ${abridged(sent.slice(0, 200_000))}`,
      );
    });
    const counts = [...statuses].sort().map(([status, count]) => `${count} × ${status}`);
    t.diagnostic(`${summary}: ${counts.join(', ')}. ${accepted.size} actions have answered with 200.`);
  },
);
