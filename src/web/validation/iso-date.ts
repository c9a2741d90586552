const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** An ISO 8601 date, with or without a time. Without an offset it is in the process's time zone. */
export function parseIsoDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = ''] = ISO_DATE.exec(text) ?? [];
  // Date would read 30 February as a day in March.
  if (day === undefined || new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const offset = zone.length < 3 ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const date = new Date(`${day}T${time}${offset}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
