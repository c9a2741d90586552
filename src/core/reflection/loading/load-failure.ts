import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { excerptOf, messageOf, MillraceError, type SourceLocation } from '../../../base/errors/index.ts';
import { readTextFile } from '../../../base/files/index.ts';
import { reflectionError } from '../errors.ts';

const HINTS: readonly (readonly [RegExp, string])[] = [
  [
    /does not provide an export named/,
    'Check the name, and its `export`. An interface or alias is re-exported with `export type`.',
  ],
  [/before initialization/, 'Files that import each other may use one another only inside methods and types.'],
  [/Cannot find package/, 'Install it with npm or, if the import is an alias, check "paths" in tsconfig.json.'],
];

/** Turns what the compiler or Node.js threw while importing classes into an error with the place at fault. */
export function explainLoadFailure(error: unknown): MillraceError {
  if (error instanceof MillraceError) return error;
  const message = messageOf(error);
  const compiler = /^(.+?):(\d+):(\d+): ERROR: (.*)$/m.exec(message);
  if (compiler) {
    const place = { file: compiler[1], line: Number(compiler[2]), column: Number(compiler[3]) + 1 };
    return reflectionError('CLASS_SYNTAX', `Syntax error: ${compiler[4]}`, withExcerpt(place));
  }
  const [reason, importer] = message.split('\n', 1)[0]!.split(' imported from ');
  const place = importer ? placeOfImport(importer, reason!) : placeInStack(error);
  const hint = HINTS.find(([pattern]) => pattern.test(message))?.[1];
  return reflectionError('CLASS_LOAD_FAILED', `The classes can't be loaded: ${reason}`, {
    ...withExcerpt(place),
    hint,
    cause: error,
  });
}

function placeOfImport(file: string, reason: string): SourceLocation {
  const name = /([^'/\\]+)'/.exec(reason.slice(reason.indexOf("'")))?.[1];
  return { file, line: name === undefined ? undefined : lineOfImport(file, name) };
}

/** The first line that imports a specifier with this text in it. */
export function lineOfImport(file: string, text: string): number | undefined {
  const lines = existsSync(file) ? readTextFile(file).split('\n') : [];
  const index = lines.findIndex((line) => /\b(?:from|import)\s*['"](.*)['"]/.exec(line)?.[1]?.includes(text));
  return index < 0 ? undefined : index + 1;
}

function placeInStack(error: unknown): SourceLocation {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const frames = [...stack.matchAll(/(?:^|\(|at )((?:file:\/\/|[A-Z]:\\|\/)[^\n()]*?):(\d+)(?::(\d+))?\)?$/gm)];
  const frame = frames.find(([, path]) => /[/\\]Classes[/\\]/.test(path!)) ?? frames[0];
  if (frame === undefined) return {};
  const file = frame[1]!.startsWith('file:') ? fileURLToPath(frame[1]!) : frame[1];
  return { file, line: Number(frame[2]), column: frame[3] ? Number(frame[3]) : undefined };
}

function withExcerpt(place: SourceLocation): SourceLocation & { excerpt?: string } {
  const { file, line, column } = place;
  return file && line && existsSync(file) ? { ...place, excerpt: excerptOf(readTextFile(file), line, column) } : place;
}
