import type { SqlValue } from '../../../database/index.ts';
import type { Column } from '../../model/entity-model.ts';

const DAY = 86_400_000;
const FAR_FUTURE = Date.UTC(9999, 0, 1);
const FIRST_IDEOGRAPH = 0x4e00;

type StandIn = (serial: number, column: Column) => SqlValue;

const nearTo =
  (most: number): StandIn =>
  (serial) =>
    most - serial;
const text: StandIn = (serial, { definition: { length = 255 } }) =>
  length < 8 ? String.fromCodePoint(FIRST_IDEOGRAPH + serial) : `~~${serial.toString(36)}~`;
const date: StandIn = (serial, { codec }) => codec.encode(new Date(FAR_FUTURE - serial * DAY));

/** Values that no row is likely to have, for a column that must give up its unique value and cannot be null. */
export const STAND_INS: Partial<Record<Column['definition']['type'], StandIn>> = {
  string: text,
  text,
  smallint: nearTo(2 ** 15 - 2),
  integer: nearTo(2 ** 31 - 2),
  bigint: nearTo(Number.MAX_SAFE_INTEGER - 1),
  float: nearTo(Number.MAX_SAFE_INTEGER - 1),
  decimal: (serial, { definition: { precision = 10, scale = 0 } }) =>
    ((10 ** Math.min(precision, 15) - 2 - serial) / 10 ** scale).toFixed(scale),
  datetime: date,
  date,
};
