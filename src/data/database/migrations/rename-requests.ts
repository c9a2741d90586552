import { databaseError } from '../errors.ts';
import type { Rename } from '../schema/renames.ts';

interface Request {
  readonly text: string;
  readonly table: string | undefined;
  readonly from: string;
  readonly to: string;
}

const FORM = /^(?:([^:]+)\.)?([^:.]+):(?:[^:]+\.)?([^:.]+)$/;

/** The request that names just this rename. */
export function requestFor(rename: Rename): string {
  return `${rename.kind === 'column' ? `${rename.table}.` : ''}${rename.from}:${rename.to}`;
}

/** What was given as `--rename old:new`: names of fields and classes, or of columns and tables. */
export class RenameRequests {
  readonly #requests: Request[];
  readonly #used = new Set<Request>();

  constructor(texts: readonly string[]) {
    this.#requests = texts.map((text) => {
      const [, table, from, to] = FORM.exec(text.toLowerCase().replaceAll('\\', '_')) ?? [];
      if (from && to) return { text, table, from, to };
      throw databaseError('MIGRATION_INVALID', `"${text}" names no rename.`, {
        hint: 'Write old:new, such as headline:title, Post.headline:title or Post:Article.',
      });
    });
  }

  /** `tables` are the old and new names of what holds it. */
  includes(rename: Rename, tables: readonly string[]): boolean {
    const request = this.#requests.find(
      (one) => (!one.table || tables.some((table) => endsWithWord(table, one.table!))) && describes(one, rename),
    );
    if (request) this.#used.add(request);
    return request !== undefined;
  }

  get unused(): readonly Request[] {
    return this.#requests.filter((request) => !this.#used.has(request));
  }

  checkAllUsed(likely: readonly Rename[]): void {
    const [request] = this.unused;
    if (!request) return;
    const reason = `There is no "${request.from}" that the entities have lost and "${request.to}" that the migrations lack.`;
    const hint = likely.length > 0 ? `Did you mean ${likely.slice(0, 3).map(requestFor).join(' or ')}?` : undefined;
    throw databaseError('MIGRATION_INVALID', `Cannot rename ${request.text}. ${reason}`, { hint });
  }
}

export function endsWithWord(name: string, word: string): boolean {
  return `_${name.toLowerCase()}`.endsWith(`_${word}`);
}

function describes({ from, to }: Request, rename: Rename): boolean {
  // The columns of a value object have the names of both fields in theirs.
  if (rename.kind === 'column') return `_${rename.from}_`.replace(`_${from}_`, () => `_${to}_`) === `_${rename.to}_`;
  return ['', '_join'].some((end) => endsWithWord(rename.from, from + end) && endsWithWord(rename.to, to + end));
}
