import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { store } from '../../support/resources.ts';
import { bootSite } from '../../support/web.ts';

const { kernel, send } = await bootSite({
  'Configuration/Settings.yaml':
    'Neos: { Flow: { resource: { collections: { papers: { storage: defaultPersistentResourcesStorage } } } } }',
  'Classes/Controller/FileController.ts': `import { ActionController, HttpResponse, ResourceFileSystem, ResourceManager } from 'millrace';
    export class FileController extends ActionController {
      constructor(private readonly resources: ResourceManager, private readonly files: ResourceFileSystem) { super(); }
      async sendAction(sha1: string, filename?: string, download = false) {
        return this.resources.createResponse((await this.resources.getResourceBySha1(sha1))!, { filename, download });
      }
      async streamAction(sha1: string) {
        return this.resources.getStreamByResource((await this.resources.getResourceBySha1(sha1))!);
      }
      async bodyAction(sha1: string) { this.response.body = await this.streamAction(sha1); }
      async typedAction(sha1: string) {
        return new HttpResponse(await this.streamAction(sha1), { headers: { 'content-type': 'Text/HTML; charset=utf-8' } });
      }
      uriAction(sha1: string) { return this.files.createReadStream('resource://' + sha1); }
    }`,
});
after(() => kernel.shutdown());

const letter = await store(kernel, '0123456789', 'Письмо "1".pdf', 'papers');
const page = await store(kernel, '<script>alert(1)</script>', 'page.html', 'papers');

test('a harmless file is shown under its name, in any script, and is private', async () => {
  for (const action of ['send', 'stream', 'body']) {
    const response = await send(`/file/${action}?sha1=${letter.sha1}`);
    const headers = ['content-type', 'content-disposition', 'cache-control', 'x-content-type-options'];
    assert.deepEqual(
      headers.map((name) => response.headers.get(name)),
      [
        'application/pdf',
        `inline; filename="______ _1_.pdf"; filename*=UTF-8''%D0%9F%D0%B8%D1%81%D1%8C%D0%BC%D0%BE%20%221%22.pdf`,
        'private, no-cache',
        'nosniff',
      ],
    );
    assert.equal(await response.text(), '0123456789');
  }
});

test('what could run as a page is a download in a sandbox, however the action sends it', async () => {
  for (const action of ['send', 'stream', 'body', 'typed', 'uri']) {
    const response = await send(`/file/${action}?sha1=${page.sha1}`);
    assert.match(response.headers.get('content-disposition')!, /^attachment/, action);
    assert.match(response.headers.get('content-security-policy')!, /^sandbox/, action);
    assert.equal(await response.text(), '<script>alert(1)</script>');
  }
});

test('an action can rename a file, and make it a download', async () => {
  const { headers } = await send(`/file/send?sha1=${letter.sha1}&download=1&filename=../a%0D%0Ab.pdf`);
  assert.equal(headers.get('content-disposition'), 'attachment; filename="ab.pdf"');
});

test('ranges and conditions are heeded', async () => {
  const ask = async (headers: Record<string, string>, method = 'GET'): Promise<unknown[]> => {
    const response = await send(`/file/send?sha1=${letter.sha1}`, { method, headers });
    return [response.status, response.headers.get('content-length'), await response.text()];
  };
  const etag = `"${letter.sha1}"`;
  assert.deepEqual(await ask({ range: 'bytes=2-4' }), [206, '3', '234']);
  assert.deepEqual(await ask({ range: 'bytes=2-4', 'if-range': '"other"' }), [200, '10', '0123456789']);
  assert.deepEqual(await ask({ range: 'bytes=10-' }), [416, '0', '']);
  assert.deepEqual(await ask({ 'if-none-match': etag }), [304, null, '']);
  assert.deepEqual(await ask({ 'if-none-match': etag }, 'POST'), [200, '10', '0123456789']);
  assert.deepEqual(await ask({}, 'HEAD'), [200, '10', '']);
});
