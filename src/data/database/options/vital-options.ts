/** Without one of these, a connection would reach another database, as someone else, or in plain text. */
const VITAL_NAMES = [
  'driver',
  'url',
  'path',
  'host',
  'port',
  'socket',
  'unixsocket',
  'dbname',
  'database',
  'schema',
  'searchpath',
  'user',
  'username',
  'password',
  'sslmode',
  'channelbinding',
];

const OTHER_WORDS = /ssl|tls|cert|encrypt|gssenc|passw|^(pass|pwd|db|dsn|host(name|addr)|databasename|dbnamesuffix)$/;

/** Whether an option is, or is likely meant to be, one whose loss would be a wrong result. */
export function isVital(name: string): boolean {
  const key = folded(name);
  const slips = withSlips(key);
  return OTHER_WORDS.test(key) || VITAL_NAMES.some((vital) => withSlips(vital).some((slip) => slips.includes(slip)));
}

export function folded(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

/** Two words share one of these if a letter is missing, added, wrong or out of place. */
function withSlips(word: string): string[] {
  return [word, ...[...word].map((_, index) => word.slice(0, index) + word.slice(index + 1))];
}
