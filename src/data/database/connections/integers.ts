import type { Dictionary } from '../../../base/values/index.ts';
import type { Row } from '../driver.ts';

/** On every engine, an integer is a number if that holds it exactly, and else a bigint. */
export function narrowInteger(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** Changes the row itself. */
export function narrowIntegersIn<R extends Row | Dictionary>(row: R): R {
  const cells = row as Dictionary;
  for (const key of Array.isArray(row) ? row.keys() : Object.keys(row)) {
    const value = cells[key];
    if (typeof value === 'bigint') cells[key] = narrowInteger(value);
  }
  return row;
}
