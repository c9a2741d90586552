/** They change what is stored, or how the text of our statements is read. */
const HARMFUL_MODES = /^(NO_BACKSLASH_ESCAPES|EMPTY_STRING_IS_NULL|PAD_CHAR_TO_FULL_LENGTH|ORACLE|MSSQL|MAXDB)$/;

export const READ_SESSION = `SELECT @@sql_mode, VERSION(),
  CONCAT(@@character_set_client, @@character_set_connection, COALESCE(@@character_set_results, '')),
  CONVERT_TZ('2000-01-01', '+00:00', ?)`;

export type Session = readonly [modes: string, version: string, charsets: string, timeInZone: string | null];

export function zoneFor(timeZone: string): string {
  return timeZone === 'UTC' ? '+00:00' : timeZone;
}

/** MySQL's limit holds only for reading. */
export function timeLimitFor([, version]: Session, milliseconds: number): string {
  if (/MariaDB/i.test(version)) return `max_statement_time = ${milliseconds / 1000}`;
  return `max_execution_time = ${milliseconds}`;
}

/** Gives a session what we rely on, whatever the server's defaults and its `init_connect` are. */
export function statementsToPin(session: Session, timeZone: string, statementTimeout: number): string[] {
  const [modes, , charsets, timeInZone] = session;
  const harmless = modes.split(',').filter((mode) => mode !== '' && !HARMFUL_MODES.test(mode));
  const assignments = [
    // Without it, a value that does not fit is cut to size.
    `sql_mode = '${[...harmless, 'STRICT_ALL_TABLES'].join(',')}'`,
    'autocommit = 1',
    "completion_type = 'NO_CHAIN'",
    'foreign_key_checks = 1',
    'unique_checks = 1',
    'sql_auto_is_null = 0',
    'sql_safe_updates = 0',
    'sql_select_limit = 18446744073709551615',
    timeLimitFor(session, statementTimeout),
  ];
  // A server without time zone tables knows no zone by its name, and a fixed offset would be wrong for half of the year.
  if (timeInZone !== null) assignments.push(`time_zone = '${zoneFor(timeZone)}'`);
  if (charsets !== 'utf8mb4'.repeat(3)) assignments.unshift('NAMES utf8mb4');
  // The isolation level that PostgreSQL has, so that a transaction sees the row that it collided with.
  return [`SET ${assignments.join(', ')}`, 'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED'];
}
