import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Row } from '../driver.ts';

/** The bytes that all spools of a pool may still write. */
export interface SpoolBudget {
  free: number;
}

/** A queue of batches in a temporary file. Its calls must not overlap. */
export class Spool {
  readonly #lengths: number[] = [];
  #file: FileHandle | undefined;
  #written = 0;
  #read = 0;
  /** The batch that the disk did not take. */
  #unwritten: Row[] | undefined;
  #hasFailed = false;

  constructor(private readonly budget: SpoolBudget) {}

  get isFull(): boolean {
    return this.#hasFailed || this.budget.free <= 0;
  }

  async push(batch: Row[]): Promise<void> {
    try {
      const bytes = serialize(batch);
      this.#file ??= await openNamelessFile();
      const { bytesWritten } = await this.#file.write(bytes, 0, bytes.length, this.#written);
      if (bytesWritten < bytes.length) throw new Error('The disk is full.');
      this.#lengths.push(bytes.length);
      this.#written += bytes.length;
      this.budget.free -= bytes.length;
    } catch {
      // A stream needs no disk as long as it keeps its connection.
      this.#unwritten = batch;
      this.#hasFailed = true;
    }
  }

  /** Undefined if it is empty. */
  async shift(): Promise<Row[] | undefined> {
    const length = this.#lengths.shift();
    if (length === undefined) {
      const batch = this.#unwritten;
      this.#unwritten = undefined;
      return batch;
    }
    const { buffer } = await this.#file!.read(Buffer.alloc(length), 0, length, this.#read);
    this.#read += length;
    if (this.#lengths.length === 0) await this.discard();
    return deserialize(buffer) as Row[];
  }

  async discard(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    this.budget.free += this.#written;
    this.#lengths.length = this.#written = this.#read = 0;
    await file?.close();
  }
}

/** Nobody else can open it, and it goes with the process however that ends. */
async function openNamelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `millrace-rows-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}
