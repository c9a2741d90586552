import assert from 'node:assert/strict';
import { it } from 'node:test';
import { HashingQueue } from './hashing-queue.ts';
import { bcryptStrategy, pbkdf2Strategy } from './hashing-strategies.ts';
import { PasswordHasher } from './password-hasher.ts';

const settings = { dynamicSaltLength: 8, iterationCount: 2, derivedKeyLength: 20, algorithm: 'sha1' };
const hasher = new PasswordHasher(
  new Map([
    ['bcrypt', () => bcryptStrategy(4)],
    ['pbkdf2', () => pbkdf2Strategy(settings, () => 'lt')],
  ]),
  'bcrypt',
  new HashingQueue({ concurrent: 1, waiting: 0 }),
);

it('checks what it has hashed, with each strategy', async () => {
  for (const strategy of ['default', 'pbkdf2']) {
    for (const password of ['pä$$=>word', 'x'.repeat(200)]) {
      const hash = await hasher.hashPassword(password, strategy);
      assert.equal(await hasher.validatePassword(password, hash), true);
      assert.equal(await hasher.validatePassword(`y${password}`, hash), false);
    }
  }
});

it('salts PBKDF2 with the stored salt and then the encryption key', async () => {
  // The second vector of RFC 6070, whose salt is "salt".
  const key = Buffer.from('ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957', 'hex').toString('base64');
  assert.equal(await hasher.validatePassword('password', `pbkdf2=>${btoa('sa')},${key}`), true);
});

it('takes a hash without a strategy for one of the default', async () => {
  assert.equal(
    await hasher.validatePassword('word', (await hasher.hashPassword('word')).slice('bcrypt=>'.length)),
    true,
  );
});

it('fits no password to a damaged hash', async () => {
  for (const hash of [
    '',
    'word',
    'bcrypt=>',
    `bcrypt=>$2y$99$${'a'.repeat(53)}`,
    'pbkdf2=>',
    'pbkdf2=>,',
    'md5=>word',
  ]) {
    assert.equal(await hasher.validatePassword('word', hash), false, hash);
  }
});

it('refuses to hash what could never log in', async () => {
  for (const password of ['', 'a\0b', 'x'.repeat(4097)])
    await assert.rejects(hasher.hashPassword(password), { status: 400 });
});

it('wants to renew cheaper hashes and those of another strategy, unless that has no opinion', () => {
  const strategies = new Map([
    ['bcrypt', () => bcryptStrategy(12)],
    ['pbkdf2', () => pbkdf2Strategy(settings, () => '')],
    ['directory', () => ({ hashPassword: String, validatePassword: () => true })],
  ]);
  const renewer = new PasswordHasher(strategies, 'bcrypt', new HashingQueue({ concurrent: 1, waiting: 0 }));
  const hashes = ['bcrypt=>$2y$11$', '$2a$04$', 'pbkdf2=>a,b', 'bcrypt=>$2y$12$', 'bcrypt=>$2y$14$', 'directory=>x'];
  assert.deepEqual(
    hashes.filter((hash) => renewer.needsRehash(hash)),
    hashes.slice(0, 3),
  );
});
