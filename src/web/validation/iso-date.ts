import { instantOf } from '../../php/index.ts';

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/;

/** An ISO 8601 date, with or without a time. Without an offset it is in the given zone, or in the application's. */
export function parseIsoDate(text: string, timeZone?: string): Date | undefined {
  const [, day, time = '00:00', offset] = ISO_DATE.exec(text) ?? [];
  // Date would read 30 February as a day in March.
  if (day === undefined || new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const wallClock = Date.parse(`${day}T${time}Z`);
  return Number.isNaN(wallClock) ? undefined : instantOf(wallClock, offset ?? timeZone);
}
