/** They change what is stored, or how the text of our statements is read. */
const HARMFUL_MODES = /^(NO_BACKSLASH_ESCAPES|EMPTY_STRING_IS_NULL|PAD_CHAR_TO_FULL_LENGTH|ORACLE|MSSQL|MAXDB)$/;

export const READ_SESSION = `SELECT @@sql_mode, VERSION(),
  CONCAT(@@character_set_client, @@character_set_connection, COALESCE(@@character_set_results, ''))`;

export type Session = readonly [modes: string, version: string, charsets: string];

/** MySQL's limit holds only for reading. */
export function timeLimitFor([, version]: Session, milliseconds: number): string {
  if (/MariaDB/i.test(version)) return `max_statement_time = ${milliseconds / 1000}`;
  return `max_execution_time = ${milliseconds}`;
}

/**
 * Gives a session what we rely on, whatever the server's defaults and its `init_connect` are. It keeps its time zone,
 * because in another one a TIMESTAMP column would not show the time that was written to it.
 */
export function statementsToPin(session: Session, statementTimeout: number): string[] {
  const [modes, , charsets] = session;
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
  if (charsets !== 'utf8mb4'.repeat(3)) assignments.unshift('NAMES utf8mb4');
  // The isolation level that PostgreSQL has, so that a transaction sees the row that it collided with.
  return [`SET ${assignments.join(', ')}`, 'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED'];
}
