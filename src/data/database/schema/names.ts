import { createHash } from 'node:crypto';

/** Flow uses this limit on every engine, although MariaDB would allow one more. */
export const MAX_NAME_LENGTH = 63;

/** Ends the name of a table's copy, until that takes its place. */
export const DRAFT_SUFFIX = '__draft';

export function shortened(name: string, hashSource = name, limit = MAX_NAME_LENGTH): string {
  return name.length <= limit ? name : `${name.slice(0, limit - 6)}_${sha1(hashSource).slice(0, 5)}`;
}

/** Indexes and keys are compared by their columns, so their names need only be unique. */
export function constraintNameOf(prefix: 'idx' | 'uniq' | 'fk', table: string, columns: readonly string[]): string {
  return `${prefix}_${sha1([table, ...columns].join()).slice(0, 16)}`;
}

/** Whether Flow or we have named the index. Others were made by hand. */
export function isGeneratedName(name: string): boolean {
  return /^(flow_identity_|(idx|uniq)_[\da-f]{8,}$)/i.test(name);
}

export function identityIndexNameOf(table: string): string {
  return shortened(`flow_identity_${table}`);
}

export function sha1(text: string): string {
  return createHash('sha1').update(text).digest('hex');
}
