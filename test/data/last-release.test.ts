import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { Application, CacheManager, Database, HashService, PersistenceManager, ResourceManager } from 'millrace';
import { migrator } from '../../src/data/database/services.ts';
import { runCaptured } from '../../src/tools/cli/captured-run.ts';
import { samples } from '../fixtures/release-48170ad/samples.mjs';
import { createDatabase, engines, skipWithoutDatabase } from '../support/databases.ts';
import { repositoryPath, temporaryFolder } from '../support/project.ts';

const FIXTURE = join(repositoryPath, 'test/fixtures/release-48170ad');
const MODEL = 'Acme\\Museum\\Domain\\Model';
const handedOut = JSON.parse(readFileSync(join(FIXTURE, 'handed-out.json'), 'utf8'));
const skips = await Promise.all(engines.map(skipWithoutDatabase));
const rootPath = temporaryFolder();
cpSync(join(FIXTURE, 'application'), rootPath, { recursive: true });

for (const [index, engine] of engines.entries()) {
  describe(`what the release 48170ad stored on ${engine}`, { skip: skips[index] }, () => {
    const { cookie, csrfToken, photoUri, signed, hmac } = handedOut[engine];
    let dump, museum;

    const boot = (timeZone = 'UTC', context = 'Production') => {
      const settings = {
        Neos: { Flow: { persistence: { backendOptions: { url: dump.url }, timeZone }, i18n: { timeZone } } },
      };
      return Application.boot({ rootPath, context, env: {}, settings });
    };
    const request = (path, init) => museum.fetch(new Request(new URL(path, 'http://localhost'), init));
    const textAt = async (path, init) => (await request(path, init)).text();
    const millrace = async (...words) => {
      const { exitCode, output, errorOutput } = await runCaptured(words, {
        kernel: museum.kernel,
        workingPath: rootPath,
      });
      assert.deepEqual([exitCode, errorOutput], [0, '']);
      return output;
    };

    before(async () => {
      dump = await createDatabase(engine, { dumpPath: FIXTURE });
      museum = await boot();
    });

    after(async () => {
      await museum?.shutdown();
      await dump?.drop();
    });

    it('has every relation and upload', () =>
      museum.run(async () => {
        const [copy, painting] = await museum.get(`${MODEL}\\ExhibitRepository`).findBy({}, { isShown: 'DESC' });
        const resources = museum.get(ResourceManager);
        const fileOf = async (resource) => [
          resource.filename,
          await new Response(await resources.getStreamByResource(resource)).text(),
        ];
        const all = async (members, field) => (await members).map((member) => member[field]);
        assert.deepEqual([painting.constructor.name, painting.medium, painting.keywords], ['Painting', 'Oil', []]);
        assert.deepEqual(
          [{ ...painting.lender }, painting.label.text],
          [{ name: 'Trust', seat: 'Basel' }, 'Do not touch'],
        );
        assert.deepEqual(await all(painting.loans, 'city'), ['Oslo', 'Rome']);
        assert.deepEqual(await all(painting.remarks, 'text'), ['Cleaned', 'Framed']);
        assert.deepEqual(await all(painting.artists, 'born'), [1901, 1950]);
        assert.deepEqual(await fileOf(painting.photo), ['Foto ü.txt', 'A photo']);
        assert.deepEqual(await fileOf((await painting.papers)[0]), ['Deed.txt', 'A deed']);
        assert.deepEqual([copy.shelf, copy.room.name, copy.keywords], ['B2', 'Hall', ['copy']]);
        assert.equal(copy.revision, painting.revision + 1);
        assert.equal(await copy.copyOf, painting);
        assert.deepEqual(new Set(await copy.lender.exhibits), new Set([copy, painting]));
        assert.equal(await textAt(photoUri), 'A photo');
      }));

    for (const { timeZone, values } of samples) {
      it(`reads the sample "${values.key}" as it was given, and saves it as it is stored`, async (test) => {
        const application = timeZone === 'UTC' ? museum : await boot(timeZone);
        if (application !== museum) test.after(() => application.shutdown());
        const repository = application.get(`${MODEL}\\SampleRepository`);
        const rows = () => application.get(Database).query('SELECT * FROM acme_museum_domain_model_sample ORDER BY 1');
        const stored = await rows();
        await application.run(async () => {
          const sample = await repository.findByIdentifier(values.key);
          assert.deepEqual({ ...sample, size: { ...sample.size }, frame: sample.frame && { ...sample.frame } }, values);
          assert.equal(await repository.countBy({ key: values.key, moment: values.moment, day: values.day }), 1);
          application.get(PersistenceManager).update(sample);
        });
        assert.deepEqual(await rows(), stored);
      });
    }

    it('keeps its URLs', async () => {
      assert.equal(await textAt('/exhibits/2020-12-31/groesse-licht'), 'Größe & Licht');
      assert.equal(await textAt('/exhibits/2020-12-31/groesse-licht-1'), 'Größe + Licht');
    });

    it('keeps a visitor logged in, with all that their session holds', async () => {
      assert.deepEqual(JSON.parse(await textAt('/visit/recall', { headers: { cookie } })), {
        account: 'bcrypt',
        isCurator: true,
        csrfToken,
        stops: ['Größe + Licht'],
        visit: ['Größe + Licht', '2026-06-01T10:00:00.123Z', [1, 2], 12],
      });
    });

    it('takes the passwords', async () => {
      const field = (name) =>
        `__authentication[Neos][Flow][Security][Authentication][Token][UsernamePassword][${name}]`;
      for (const account of ['bcrypt', 'pbkdf2']) {
        const body = new URLSearchParams({ [field('username')]: account, [field('password')]: 'pässword' });
        assert.equal(await textAt('/login/authenticate', { method: 'POST', body }), 'Welcome');
      }
    });

    it('accepts the signatures', () => {
      assert.deepEqual(museum.get(HashService).verify(signed, 'ticket'), { ticket: 7 });
      assert.equal(museum.get(HashService).validateHmac('text', hmac), true);
    });

    it('finds the entry of a cache in the context that wrote it', async (test) => {
      const local = await boot('UTC', 'Development');
      test.after(() => local.shutdown());
      assert.deepEqual(await local.get(CacheManager).getCache('Acme_Museum_Counts').get('visitors'), { today: 12 });
    });

    it('runs the pending migration over what Development added, and then needs no other', async () => {
      const status = await migrator(museum.kernel).status();
      assert.deepEqual(
        status.map(({ state }) => state),
        ['migrated', 'migrated', 'pending'],
      );
      assert.match(await millrace('migration:run'), /^Ran /);
      assert.match(await millrace('migration:generate'), /already cover/);
      const shelves = await museum.get(Database).query('SELECT shelf FROM acme_museum_domain_model_exhibit ORDER BY 1');
      assert.deepEqual(shelves, [{ shelf: '' }, { shelf: 'B2' }]);
    });

    it('generates what Development added, in the place of the pending migration', async (test) => {
      const other = await createDatabase(engine, { dumpPath: FIXTURE });
      const application = await Application.boot({
        rootPath,
        context: 'Production',
        env: {},
        settings: other.settings,
      });
      test.after(() => application.shutdown().then(other.drop));
      const migrations = migrator(application.kernel);
      rmSync((await migrations.status()).at(-1).file);
      const { file } = await migrations.generate({ key: 'Acme.Museum', path: join(rootPath, 'Packages/Acme.Museum') });
      assert.match(readFileSync(file, 'utf8'), /CREATE TABLE .acme_museum_domain_model_room[^]*ADD COLUMN .shelf/);
      await migrations.migrate();
      assert.deepEqual(await migrations.difference(), []);
    });
  });
}
