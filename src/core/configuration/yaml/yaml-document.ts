import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { excerptOf, type MillraceError } from '../../../base/errors/index.ts';
import { configurationError } from '../errors.ts';
import { withoutLiberty } from './yaml-compatibility.ts';

export const MAX_NESTING = 100;
export const NO_BREAK_SPACE = 'A no-break space stands where an ordinary space belongs.';
/** Each mended place costs one more parse. They may add up to this many characters, and this many errors. */
const MENDING_BUDGET = 500_000;
const MENDING_ERRORS = 60_000;

const require = createRequire(import.meta.url);

const HINTS: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'Put text with backslashes, such as a class name, in single quotes.',
  BAD_SCALAR_START: 'Put the value in single quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that contains ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Check the indentation, and that each key is followed by a colon and a space.',
};

/** The syntax of one YAML file. Scalars are still text, and aliases are not yet expanded. */
export class YamlDocument {
  readonly root: Yaml.ParsedNode | null;
  /** Loaded on first use: an application whose configuration is cached never needs it. */
  readonly yaml = require('yaml') as typeof Yaml;
  #lines!: Yaml.LineCounter;

  constructor(
    private source: string,
    private readonly file: string,
  ) {
    const [document, second] = this.#composeLeniently();
    const [error] = document?.errors ?? [];
    const fence = error && /^```/m.exec(source);
    if (fence) throw this.errorAt(fence.index, 'The line is a code fence from Markdown.', 'Remove the fences.');
    if (error)
      throw this.#wrongSpaceNear(error.pos[0]) ?? this.errorAt(error.pos[0], `${error.message}.`, HINTS[error.code]);
    if (second) throw this.errorAt(second.range[0], 'The file holds more than one document.', 'Remove the "---".');
    this.root = document?.contents ?? null;
  }

  /** Whether the file ends here, without a line break. */
  endsOpenAt(offset: number): boolean {
    return offset === this.source.length && !this.source.endsWith('\n');
  }

  lineAt(offset: number): number {
    return this.#lines.linePos(offset).line;
  }

  errorAt(offset: number, reason: string, hint?: string): MillraceError {
    const { line, col: column } = this.#lines.linePos(offset);
    const excerpt = excerptOf(this.source, line, column);
    return configurationError('CONFIGURATION_SYNTAX', reason, { file: this.file, line, column, excerpt, hint });
  }

  limitErrorAt(offset: number, reason = `Values are nested more than ${MAX_NESTING} levels deep.`): MillraceError {
    return configurationError('CONFIGURATION_TOO_COMPLEX', reason, { file: this.file, line: this.lineAt(offset) });
  }

  /** The parser stumbles over such a character without naming it, and sometimes only in the line before or after. */
  #wrongSpaceNear(offset: number): MillraceError | undefined {
    const { lineStarts } = this.#lines;
    const start = lineStarts[Math.max(0, this.lineAt(offset) - 2)]!;
    const match = /^ *\t(?=[ \t]*[^\s#])|^ *\u00a0|[:-]\u00a0/m.exec(
      this.source.slice(start, lineStarts[this.lineAt(offset) + 1]),
    );
    if (!match) return undefined;
    const reason = match[0].endsWith('\t') ? 'The line is indented with a tab.' : NO_BREAK_SPACE;
    return this.errorAt(start + match.index + match[0].length - 1, reason, 'Use ordinary spaces.');
  }

  /** If mending Flow's liberties does not lead to a valid file, the errors are those of the file as it is. */
  #composeLeniently(): Yaml.Document.Parsed[] {
    const original = this.source;
    let source: string | undefined = original;
    let errorCount = 0;
    for (let budget = MENDING_BUDGET; source !== undefined && budget > 0; budget -= source?.length ?? 0) {
      const documents = this.#compose(source);
      const errors = documents[0]?.errors ?? [];
      if (errors.length === 0) return documents;
      errorCount += errors.length;
      source = errorCount > MENDING_ERRORS ? undefined : withoutLiberty(source, errors[0]!);
    }
    return this.#compose(original);
  }

  /** The first two documents. */
  #compose(source: string): Yaml.Document.Parsed[] {
    this.source = source;
    this.#lines = new this.yaml.LineCounter();
    // The library's check for duplicate keys takes quadratic time.
    const composer = new this.yaml.Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
    const [first, second] = composer.compose(this.#tokens());
    return [first, second].filter((document) => document !== undefined);
  }

  *#tokens(): Generator<Yaml.CST.Token> {
    const parser = new this.yaml.Parser(this.#lines.addNewLine);
    this.#lines.addNewLine(0);
    for (const lexeme of new this.yaml.Lexer().lex(this.source)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > MAX_NESTING + 2) throw this.limitErrorAt(parser.offset);
    }
    yield* parser.end();
  }
}
