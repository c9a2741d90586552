import type { SlugTable } from './slug-table.ts';
import { numberedSlug } from './slug-text.ts';

/** Up to this number every suffix is tried. Beyond it, gaps may be skipped. */
const TRIED_ONE_BY_ONE = 16;

/** Stores the wanted slug, or the next free one after it, unless the entity has one by now. Gives the entity's slug. */
export function claimSlug(table: SlugTable, identifier: string, wanted: string, ignoresCase: boolean): Promise<string> {
  const isTaken = async (collision: number): Promise<boolean> =>
    (await table.find(numberedSlug(wanted, collision), ignoresCase)) !== undefined;

  return table.exclusively(async () => {
    for (let collision = 0; ; collision++) {
      collision = await nextFree(collision, isTaken);
      // Asked last: a process that links the same entity at this moment is either seen here or wants the same slug.
      const own = (await table.slugsOf([identifier])).get(identifier);
      if (own !== undefined) return own;
      const slug = numberedSlug(wanted, collision);
      if (await table.insert([slug, identifier])) return slug;
    }
  });
}

/** Doubles and then halves its step, so that a thousand equal titles cost no thousand queries each. */
async function nextFree(from: number, isTaken: (collision: number) => Promise<boolean>): Promise<number> {
  let taken = from - 1;
  let free = from;
  while (await isTaken(free)) {
    taken = free;
    free += Math.max(1, free - from - TRIED_ONE_BY_ONE);
  }
  while (free - taken > 1) {
    const middle = Math.floor((taken + free) / 2);
    if (await isTaken(middle)) taken = middle;
    else free = middle;
  }
  return free;
}
