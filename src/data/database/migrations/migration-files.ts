import { join } from 'node:path';
import { MillraceError, positionAt } from '../../../base/errors/index.ts';
import { namesInFolder, readTextFile } from '../../../base/files/index.ts';
import type { Dialect } from '../dialects/dialect.ts';
import { databaseError } from '../errors.ts';
import { lossesIn } from '../schema/data-loss.ts';
import { replaceInSql } from '../sql-text.ts';

export interface MigrationPackage {
  readonly key: string;
  readonly path: string;
}

export interface MigrationFile {
  /** Such as `20261221073000`. */
  readonly version: string;
  readonly packageKey: string;
  readonly file: string;
}

export interface MigrationStatement {
  readonly sql: string;
  readonly line: number;
  /** What it drops or narrows. */
  readonly losses: readonly string[];
}

export interface Migration {
  readonly up: readonly MigrationStatement[];
  /** Undefined if it cannot be rolled back. */
  readonly down: readonly MigrationStatement[] | undefined;
}

const FILE_NAME = /^Version(\d{14})(?:[-_].*)?\.sql$/;
const LEADING_COMMENTS = /^(?:\s+|--.*|\/\*(?!!)[^]*?\*\/)*/;
const ROUTINE = /^CREATE\s[^(]*?\b(TRIGGER|PROCEDURE|FUNCTION)\b[^$]*\bBEGIN\b/i;

export function migrationPathOf({ path }: MigrationPackage, dialect: Dialect, version: string): string {
  return join(path, 'Migrations', dialect.migrationFolder, `Version${version}.sql`);
}

/** Those for this engine and those for every engine, the oldest first. */
export function findMigrations(
  packages: readonly MigrationPackage[],
  dialect: Dialect,
  refuse = (problem: MillraceError): void => {
    throw problem;
  },
): MigrationFile[] {
  const found = new Map<string, MigrationFile>();
  for (const { key, path } of packages) {
    for (const folder of [join(path, 'Migrations'), join(path, 'Migrations', dialect.migrationFolder)]) {
      for (const name of namesInFolder(folder).filter((one) => /^[^.].*\.sql$/.test(one))) {
        const [file, version] = [join(folder, name), FILE_NAME.exec(name)?.[1]];
        if (version === undefined || found.has(version)) {
          const reason = version
            ? `${found.get(version)!.file} has the same version.`
            : 'The file name holds no version.';
          const hint = 'Name a migration after the time when it was written, such as Version20260131235959.sql.';
          refuse(databaseError('MIGRATION_INVALID', reason, { file, hint, subject: { kind: 'file', name: file } }));
        } else found.set(version, { version, packageKey: key, file });
      }
    }
  }
  return [...found.values()].sort((one, other) => one.version.localeCompare(other.version));
}

export function readMigration(file: string, dialect: Dialect): Migration {
  const text = readTextFile(file);
  const markers = [...text.matchAll(/^--[ \t]*migrate:(\w*)[ \t]*$/gm)];
  const [up, down] = markers;
  const preamble = text.slice(0, up?.index).replace(LEADING_COMMENTS, '');
  if (!/^up(,down)?$/.test(markers.map((marker) => marker[1]).join()) || preamble) {
    throw databaseError('MIGRATION_INVALID', 'A migration starts with the line "-- migrate:up".', {
      file,
      line: 1,
      subject: { kind: 'file', name: file },
      hint: 'Its statements follow, and after the line "-- migrate:down" those that undo them.',
    });
  }
  return {
    up: statementsIn(text, up!.index, down?.index ?? text.length, dialect),
    down: down && statementsIn(text, down.index, text.length, dialect),
  };
}

export function formatMigration(up: readonly string[], down: readonly string[]): string {
  const section = (name: string, statements: readonly string[]): string =>
    `-- migrate:${name}\n${statements.map((sql) => `${sql};\n`).join('')}`;
  return `${section('up', up)}\n${section('down', down)}`;
}

function statementsIn(text: string, from: number, to: number, dialect: Dialect): MigrationStatement[] {
  const section = `${text.slice(from, to)}\n;`;
  const statements: MigrationStatement[] = [];
  let start = 0;
  let { line } = positionAt(text, from);
  const countLines = (part: string): number => part.split('\n').length - 1;
  const take = (end: number): void => {
    const part = section.slice(start, end);
    const comments = LEADING_COMMENTS.exec(part)![0];
    const sql = part.slice(comments.length).trimEnd();
    // The body of a trigger or routine has semicolons of its own, and lasts until an END that is not indented.
    if (end < section.length - 1 && ROUTINE.test(sql) && !/(\n|^[^\n]*\s)END$/i.test(sql)) return;
    const losses = lossesIn(comments + sql, statements.at(-1)?.sql);
    if (sql) statements.push({ sql, line: line + countLines(comments), losses });
    line += countLines(part);
    start = end + 1;
  };
  replaceInSql(dialect.syntax, section, /;/, (semicolon, offset) => (take(offset), semicolon));
  if (start < section.length) take(section.length - 1);
  return statements;
}
