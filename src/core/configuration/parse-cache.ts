import { readFileSync, statSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { readTextFile, writeFileAtomically } from '../../base/files/index.ts';
import { isPacked, type Parsed } from './parsed.ts';
import { parseYaml } from './yaml/yaml-parser.ts';

/** Raise it when `Parsed` or the meaning of any YAML changes. */
const FORMAT = 4;

type Entry = readonly [size: number, modifiedAt: number, changedAt: number, parsed: Parsed];

/**
 * Keeps the parsed files of one configuration type on disk. It holds them as they are written, before any
 * placeholder is filled in, and each entry is used only while its file is unchanged.
 */
export class ParseCache {
  readonly #stored: Map<string, Entry>;
  readonly #used = new Map<string, Entry>();
  #hasChanged = false;

  constructor(private readonly cacheFile: string | undefined) {
    this.#stored = new Map(cacheFile === undefined ? [] : readEntries(cacheFile));
  }

  /** The content of a file, or undefined if it is no file. */
  parse(file: string): Parsed | undefined {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const { size, mtimeMs, ctimeMs } = stats;
    let entry = this.#used.get(file) ?? this.#stored.get(file);
    if (entry?.[0] !== size || entry[1] !== mtimeMs || entry[2] !== ctimeMs) {
      const parsed = parseYaml(readTextFile(file), file);
      if (!fitsJson(parsed)) return parsed;
      entry = [size, mtimeMs, ctimeMs, parsed];
      this.#hasChanged = true;
    }
    this.#used.set(file, entry);
    return entry[3];
  }

  save(): void {
    if (this.cacheFile === undefined || (!this.#hasChanged && this.#used.size === this.#stored.size)) return;
    const body = asciiJson([...this.#used]);
    try {
      writeFileAtomically(this.cacheFile, `${headerOf(body)}\n${body}`);
    } catch {
      // On a read-only or full disk the application works all the same, and parses again at its next start.
    }
  }
}

function readEntries(cacheFile: string): [string, Entry][] {
  try {
    const bytes = readFileSync(cacheFile);
    const headerEnd = bytes.indexOf('\n');
    const body = bytes.subarray(headerEnd + 1);
    return bytes.toString('utf8', 0, headerEnd) === headerOf(body) ? JSON.parse(body.toString('latin1')) : [];
  } catch {
    return [];
  }
}

/** ASCII is read back by copying, where UTF-8 would have to be decoded. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function headerOf(body: string | Buffer): string {
  return `${FORMAT} ${crc32(body)}`;
}

function fitsJson(parsed: Parsed): boolean {
  return isPacked(parsed) ? parsed.every(fitsJson) : typeof parsed !== 'number' || Number.isFinite(parsed);
}
