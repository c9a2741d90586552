import { Readable } from 'node:stream';
import type { CustomBackend } from '../../../core/configuration/index.ts';
import { unavailable, type BlobContent, type BlobStore, type ByteRange } from './blob-store.ts';
import type { StorageBackend } from './storage-backend.ts';

const EVERYTHING: ByteRange = { start: 0, end: Infinity };

/** A `StorageBackend` of a package, as a store like the framework's own. */
export class CustomStore implements BlobStore {
  constructor(readonly backend: CustomBackend<StorageBackend>) {}

  get location(): string {
    return this.backend.instance.location;
  }

  get sharing(): StorageBackend['sharing'] {
    return this.backend.instance.sharing;
  }

  async sizeOf(key: string): Promise<number | undefined> {
    return (await this.#use((backend) => backend.sizeOf(key))) ?? undefined;
  }

  read(key: string, range?: ByteRange): Promise<Readable | undefined> {
    return this.#use(async (backend) => {
      const isCut = range !== undefined && backend.readRange !== undefined;
      const content = await (isCut ? backend.readRange!(key, range.start, range.end) : backend.read(key));
      if (content == null) return undefined;
      const source = heard(content instanceof Readable ? content : Readable.from(chunksOf(content)));
      const stream = Readable.from(this.#slice(source, (!isCut && range) || EVERYTHING), { objectMode: false });
      return stream.once('close', () => source.destroy());
    });
  }

  async write(key: string, { size, headers, open }: BlobContent): Promise<void> {
    const streams: Readable[] = [];
    const openStream = async (): Promise<Readable> => {
      const stream = heard(await open());
      streams.push(stream);
      return stream;
    };
    try {
      await this.#use((backend) => backend.write(key, { size, headers: { ...headers }, open: openStream }));
    } finally {
      for (const stream of streams) stream.destroy();
    }
  }

  touch(key: string): Promise<void> {
    return this.write(key, { size: 0, open: () => Readable.from([], { objectMode: false }) });
  }

  async delete(key: string): Promise<void> {
    await this.#use((backend) => backend.delete(key));
  }

  /** What is listed may be deleted next, so a backend that is lax with the prefix must not widen it. */
  list(prefix: string): Promise<string[]> {
    return this.#use(async (backend) => (await backend.list(prefix)).filter((key) => key.startsWith(prefix)));
  }

  close(): Promise<void> {
    return this.backend.close();
  }

  async *#slice(source: AsyncIterable<Uint8Array>, { start, end }: ByteRange): AsyncGenerator<Uint8Array> {
    let offset = 0;
    try {
      for await (const chunk of source) {
        if (offset + chunk.length > start) yield chunk.subarray(Math.max(0, start - offset), end + 1 - offset);
        offset += chunk.length;
        if (offset > end) return;
      }
    } catch (cause) {
      throw unavailable(this.backend.objectName, cause);
    }
  }

  async #use<T>(action: (backend: StorageBackend) => Promise<T>): Promise<T> {
    const backend = this.backend.instance;
    try {
      return await action(backend);
    } catch (cause) {
      throw unavailable(this.backend.objectName, cause);
    }
  }
}

function chunksOf(content: Uint8Array | AsyncIterable<Uint8Array>): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  return content instanceof Uint8Array ? [content] : content;
}

/** An error before anybody reads would end the process. Whoever reads later still gets it. */
function heard(stream: Readable): Readable {
  return stream.on('error', () => {});
}
