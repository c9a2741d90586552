// What a 1 GB upload adds to the memory of the process that stores it. Another process sends it.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';

const MEGABYTE = 2 ** 20;
const MEGABYTES = 1024;
const LIMIT_IN_MEGABYTES = 100;

const CONTROLLER = `
  import { ActionController, PersistenceManager, PersistentResource } from 'millrace';
  export class FileController extends ActionController {
    constructor(private readonly persistence: PersistenceManager) { super(); }
    createAction(file: PersistentResource) { this.persistence.add(file); return String(file.fileSize); }
  }`;

async function send(port: string, megabytes: number): Promise<void> {
  const headers = { 'content-type': 'multipart/form-data; boundary=boundary' };
  const upload = request({ host: '127.0.0.1', port, method: 'POST', path: '/file/create', headers });
  const chunk = Buffer.alloc(MEGABYTE, 'millrace');
  function* body(): Generator<string | Buffer> {
    yield '--boundary\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
    for (let count = 0; count < megabytes; count++) yield chunk;
    yield '\r\n--boundary--\r\n';
  }
  const [[response]] = await Promise.all([once(upload, 'response'), pipeline(body, upload)]);
  await pipeline(response, process.stdout);
}

async function measure(): Promise<void> {
  const { TestApplication } = await import('../../src/testing.ts');
  const { createSite } = await import('../../test/support/web.ts');
  const application = await TestApplication.boot({
    rootPath: createSite({ 'Classes/Controller/FileController.ts': CONTROLLER }),
    settings: { Neos: { Flow: { http: { limits: { uploadSize: '2G' } } } } },
  });
  const { port } = await application.listen({ port: 0 });
  async function upload(megabytes: number): Promise<void> {
    const sender = [...process.execArgv, import.meta.filename, String(port), String(megabytes)];
    const { stdout } = await promisify(execFile)(process.execPath, sender);
    if (Number(stdout) !== megabytes * MEGABYTE) throw new Error(`The upload was not stored: ${stdout}`);
  }

  try {
    await upload(1);
    const before = process.memoryUsage.rss();
    let peak = before;
    const sampling = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 10).unref();
    await upload(MEGABYTES);
    clearInterval(sampling);
    const added = Math.round((peak - before) / MEGABYTE);
    console.log(
      `An upload of ${MEGABYTES} MB adds ${added} MB to the resident set. The limit is ${LIMIT_IN_MEGABYTES}.`,
    );
    if (added >= LIMIT_IN_MEGABYTES) process.exitCode = 1;
  } finally {
    await application.shutdown();
  }
}

const [port, megabytes] = process.argv.slice(2);
await (port === undefined ? measure() : send(port, Number(megabytes)));
