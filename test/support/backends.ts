import type { Files } from './project.ts';

/** The package Acme.Vault: a backend of each kind, which all keep their things in one injected singleton. */
export const vaultPackage: Files = {
  'Packages/Acme.Vault/Classes/Vault.ts': `import { Logger, scope } from 'millrace';
    @scope('singleton')
    export class Vault {
      readonly events: string[] = [];
      readonly #shelves = new Map<string, Map<string, any>>();
      isOpen = false;
      constructor(private readonly logger: Logger) {}
      async initializeObject() {
        this.logger.info('The vault opens.');
        await new Promise((resolve) => setImmediate(resolve));
        this.isOpen = true;
      }
      shutdownObject() { this.isOpen = false; this.events.push('vault shut'); }
      shelf(name: unknown) {
        if (!this.isOpen) throw new Error('The vault is shut.');
        this.logger.debug('A shelf is used.');
        if (!this.#shelves.has(String(name))) this.#shelves.set(String(name), new Map());
        return this.#shelves.get(String(name))!;
      }
    }`,
  'Packages/Acme.Vault/Classes/VaultLog.ts': `import type { LogBackend, LogBackendContext, LogEntry } from 'millrace';
    import { Vault } from './Vault.ts';
    export class VaultLog implements LogBackend {
      constructor(private readonly vault: Vault, private readonly context: LogBackendContext) {}
      async write(entry: LogEntry) {
        await new Promise((resolve) => setImmediate(resolve));
        const shelf = this.vault.shelf(this.context.options.shelf);
        shelf.set(String(shelf.size), entry);
        this.vault.events.push(entry.message);
      }
      close() { this.vault.events.push('log closed'); }
    }`,
  'Packages/Acme.Vault/Classes/VaultCache.ts': `import type { CacheBackend, CacheBackendContext, CacheEntry } from 'millrace';
    import { Vault } from './Vault.ts';
    export class VaultCache implements CacheBackend {
      readonly sharing = 'process';
      constructor(private readonly context: CacheBackendContext, private readonly vault: Vault) {}
      get #entries(): Map<string, CacheEntry> { return this.vault.shelf(this.context.cacheName); }
      read(identifier: string) { return this.#entries.get(identifier); }
      write(identifier: string, entry: CacheEntry) { this.#entries.set(identifier, entry); }
      swap(identifier: string, expected: Buffer | undefined, entry: CacheEntry) {
        if (this.read(identifier)?.data.toString('hex') !== expected?.toString('hex')) return false;
        this.write(identifier, entry);
        return true;
      }
      remove(identifier: string) { return this.#entries.delete(identifier); }
      findByTag(tag: string) { return [...this.#entries].filter(([, { tags }]) => tags.includes(tag)).map(([key]) => key); }
      flush() { this.#entries.clear(); }
      close() { this.vault.events.push('cache closed'); }
    }`,
  'Packages/Acme.Vault/Classes/VaultStorage.ts': `import { Readable } from 'node:stream';
    import { buffer } from 'node:stream/consumers';
    import type { StorageBackend, StorageBackendContext, StorageContent } from 'millrace';
    import { Vault } from './Vault.ts';
    export class VaultStorage implements StorageBackend {
      readonly sharing = 'process';
      constructor(private readonly context: StorageBackendContext, private readonly vault: Vault) {}
      get location() { return 'vault:' + this.context.options.shelf; }
      get #files(): Map<string, Buffer> { return this.vault.shelf(this.location); }
      async sizeOf(key: string) { return this.#files.get(key)?.length; }
      async read(key: string) {
        const file = this.#files.get(key);
        return file && Readable.from([file.subarray(0, 3), file.subarray(3, 6), file.subarray(6)]);
      }
      async write(key: string, content: StorageContent) { this.#files.set(key, await buffer(await content.open())); }
      async delete(key: string) { this.#files.delete(key); }
      async list(prefix: string) { return [...this.#files.keys()].filter((key) => key.startsWith(prefix)); }
      close() { this.vault.events.push('storage closed'); }
    }`,
  'Packages/Acme.Vault/Classes/RangedStorage.ts': `import { buffer } from 'node:stream/consumers';
    import { VaultStorage } from './VaultStorage.ts';
    export class RangedStorage extends VaultStorage {
      async readRange(key: string, start: number, end: number) {
        const stream = await this.read(key);
        return stream && (await buffer(stream)).subarray(start, end + 1);
      }
    }`,
};

export function logSettings(backends: object): { Neos: { Flow: object } } {
  return { Neos: { Flow: { log: { psr3: { 'Neos\\Flow\\Log\\PsrLoggerFactory': { systemLogger: backends } } } } } };
}
