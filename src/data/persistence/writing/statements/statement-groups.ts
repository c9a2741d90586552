import { BATCH_SIZE } from '../../reading/batches.ts';
import { versionColumnOf } from './row-writer.ts';
import type { Write } from './write-order.ts';

const ROWS_PER_INSERT = 32;
/** In characters or bytes. Well below what a server accepts in one packet, even at three bytes for a character. */
const SIZE_PER_INSERT = 256 * 1024;

/** Puts together the neighbours that one statement can write. */
export function inGroups(writes: readonly Write[]): Write[][] {
  const groups: Write[][] = [];
  let group = new Set<Write>();
  let size = 0;
  for (const write of writes) {
    const ownSize = sizeOf(write);
    if (group.size > 0 && (size + ownSize > SIZE_PER_INSERT || !mayJoin(write, group))) {
      groups.push([...group]);
      [group, size] = [new Set(), 0];
    }
    group.add(write);
    size += ownSize;
  }
  return group.size > 0 ? [...groups, [...group]] : groups;
}

function mayJoin({ kind, state: { model }, waits }: Write, group: ReadonlySet<Write>): boolean {
  const [first] = group;
  if (kind === 'update' || first!.kind !== kind || first!.state.model !== model) return false;
  const isIndependent = !waits.some((wait) => group.has(wait.for));
  if (kind === 'delete') return isIndependent && group.size < BATCH_SIZE && !versionColumnOf(model);
  // The rows of one INSERT are written in order, but each table has its own.
  return group.size < ROWS_PER_INSERT && (isIndependent || model.tables.length === 1);
}

function sizeOf({ values }: Write): number {
  let size = 0;
  for (const value of values.values())
    if (typeof value === 'string' || value instanceof Uint8Array) size += value.length;
  return size;
}
