import type { CacheBackend, CacheEntry } from '../cache-backend.ts';
import { RedisConnection, type RedisOptions } from './redis-connection.ts';

// An entry is a hash. A tag is a set of identifiers, scored by their expiry, which lives as long as its last member.
const FUNCTIONS = `
local key, tagPrefix, identifier, now = KEYS[1], ARGV[1], ARGV[2], tonumber(ARGV[3])
local function trim(tagKey)
  redis.call('ZREMRANGEBYSCORE', tagKey, '-inf', now)
  local last = redis.call('ZRANGE', tagKey, -1, -1, 'WITHSCORES')[2]
  if last == 'inf' then redis.call('PERSIST', tagKey)
  elseif last then redis.call('PEXPIRE', tagKey, string.format('%.0f', tonumber(last) - now)) end
end
local function remove()
  for _, tag in ipairs(cjson.decode(redis.call('HGET', key, 'tags') or '[]')) do
    redis.call('ZREM', tagPrefix .. tag, identifier)
    trim(tagPrefix .. tag)
  end
  return redis.call('DEL', key)
end
local function write()
  local data, tags, expiresAt = ARGV[4], ARGV[5], ARGV[6]
  remove()
  redis.call('HSET', key, 'data', data, 'tags', tags, 'expiresAt', expiresAt)
  if expiresAt ~= '0' then redis.call('PEXPIRE', key, string.format('%.0f', tonumber(expiresAt) - now)) end
  for _, tag in ipairs(cjson.decode(tags)) do
    redis.call('ZADD', tagPrefix .. tag, expiresAt == '0' and 'inf' or expiresAt, identifier)
    trim(tagPrefix .. tag)
  end
  return 1
end
`;
const REMOVE = `${FUNCTIONS} return remove()`;
const WRITE = `${FUNCTIONS} return write()`;
const SWAP = `${FUNCTIONS} if redis.call('HGET', key, 'data') ~= (ARGV[7] or false) then return 0 end return write()`;

export class RedisBackend implements CacheBackend {
  readonly sharing = 'network';
  readonly #connection: RedisConnection;

  /** @param prefix Starts every key. No key without it is ever touched. */
  constructor(
    private readonly prefix: string,
    options: RedisOptions,
  ) {
    this.#connection = new RedisConnection(options);
  }

  async read(identifier: string): Promise<CacheEntry | undefined> {
    const [data, tags, expiresAt] = await this.#connection.use((redis) =>
      redis.hmgetBuffer(`${this.prefix}entry:${identifier}`, 'data', 'tags', 'expiresAt'),
    );
    if (!data) return undefined;
    return { data, tags: JSON.parse(String(tags)) as string[], expiresAt: Number(String(expiresAt)) };
  }

  async write(identifier: string, { data, tags, expiresAt }: CacheEntry): Promise<void> {
    await this.#run(WRITE, identifier, data, JSON.stringify(tags), expiresAt);
  }

  swap(identifier: string, expected: Buffer | undefined, { data, tags, expiresAt }: CacheEntry): Promise<boolean> {
    return this.#run(SWAP, identifier, data, JSON.stringify(tags), expiresAt, ...(expected ? [expected] : []));
  }

  remove(identifier: string): Promise<boolean> {
    return this.#run(REMOVE, identifier);
  }

  findByTag(tag: string): Promise<string[]> {
    return this.#connection.use((redis) => redis.zrangebyscore(`${this.prefix}tag:${tag}`, '-inf', '+inf'));
  }

  /** Entry by entry, so that one that is written meanwhile keeps its place in its tags. */
  async flush(): Promise<void> {
    const entryPrefix = `${this.prefix}entry:`;
    const pattern = `${entryPrefix.replace(/[\\*?[\]]/g, '\\$&')}*`;
    let cursor = '0';
    do {
      const [next, keys] = await this.#connection.use((redis) => redis.scan(cursor, 'MATCH', pattern, 'COUNT', 1000));
      await Promise.all(keys.map((key) => this.remove(key.slice(entryPrefix.length))));
      cursor = next;
    } while (cursor !== '0');
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  async #run(script: string, identifier: string, ...values: (string | number | Buffer)[]): Promise<boolean> {
    const key = `${this.prefix}entry:${identifier}`;
    const result = await this.#connection.use((redis) =>
      redis.eval(script, 1, key, `${this.prefix}tag:`, identifier, Date.now(), ...values),
    );
    return result === 1;
  }
}
