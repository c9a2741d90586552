import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { excerptOf, type MillraceError } from '../../base/errors/index.ts';
import { decodeText } from '../../base/text/index.ts';
import { readLimitedFile } from '../../base/files/index.ts';
import { i18nError } from './errors.ts';

const MAX_NESTING = 100;
const PLURAL_ID = /^(.*)\[(\d)\]$/s;

const require = createRequire(import.meta.url);

export interface TranslationUnit {
  /** By plural form. A unit without plurals has one. */
  readonly sources: string[];
  /** Empty where a form is not translated. */
  readonly targets: string[];
}

/** One `<file>` element. */
export interface XliffFile {
  /** `product-name` and `original`, by which it adds to another package's translations. */
  readonly packageKey: string | undefined;
  readonly sourceName: string | undefined;
  readonly sourceLanguage: string | undefined;
  readonly units: Map<string, TranslationUnit>;
}

export function readXliff(file: string): XliffFile[] {
  const bytes = readLimitedFile(file);
  const declaredEncoding = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const encoding = /^utf-?(?:8|16)/i.test(declaredEncoding ?? '') ? undefined : declaredEncoding;
  return parseXliff(decodeText(bytes, { file, declaredEncoding: encoding }), file);
}

/** The parser knows only XML's five entities, so a document type can make it load or expand nothing. */
export function parseXliff(source: string, file: string): XliffFile[] {
  if (source.trim() === '') return [];
  const parser = new (require('saxes') as typeof Saxes).SaxesParser();
  const invalid = (reason: string, hint?: string): MillraceError => {
    const [line, column] = [parser.line, Math.max(parser.column, 1)];
    return i18nError('I18N_XLIFF_INVALID', reason, {
      file,
      line,
      column,
      excerpt: excerptOf(source, line, column),
      hint,
    });
  };
  const files: XliffFile[] = [];
  const open: Saxes.SaxesTagPlain[] = [];
  let current: { unit: TranslationUnit; form: number; depth: number } | undefined;

  const openUnit = ({ id, restype }: Record<string, string>): void => {
    if (restype === 'x-gettext-domain-header') return;
    const units = files.at(-1)?.units;
    if (!id || !units) throw invalid('A <trans-unit> needs an id and a <file> around it.');
    const plural = open.at(-2)?.attributes.restype === 'x-gettext-plurals' ? PLURAL_ID.exec(id) : null;
    const unit = (plural && units.get(plural[1]!)) ?? { sources: [], targets: [] };
    const form = Number(plural?.[2] ?? 0);
    units.set(plural?.[1] ?? id, unit);
    unit.sources[form] = unit.targets[form] = '';
    current = { unit, form, depth: open.length };
  };
  const addText = (text: string): void => {
    const element = current && localNameOf(open[current.depth]);
    if (element === 'source') current!.unit.sources[current!.form] += text;
    if (element === 'target') current!.unit.targets[current!.form] += text;
  };

  parser.on('opentag', (tag) => {
    const { attributes } = tag;
    if (open.push(tag) > MAX_NESTING) throw invalid(`Elements are nested more than ${MAX_NESTING} levels deep.`);
    if (open.length === 1 && (localNameOf(tag) !== 'xliff' || !(attributes.version ?? '1').startsWith('1'))) {
      throw invalid('The file is not XLIFF 1.2.', 'Its root must be <xliff version="1.2">.');
    }
    if (localNameOf(tag) === 'trans-unit') openUnit(attributes);
    if (localNameOf(tag) !== 'file') return;
    files.push({
      packageKey: attributes['product-name'] || undefined,
      sourceName: attributes.original || undefined,
      sourceLanguage: attributes['source-language'] || undefined,
      units: new Map(),
    });
  });
  parser.on('closetag', () => {
    if (open.length === current?.depth) current = undefined;
    open.pop();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    const hint = /entity/.test(message) ? 'Write "&" as &amp;, and other characters as they are.' : undefined;
    throw invalid(`The XML is malformed: ${message.replace(/^\d+:\d+: /, '')}`, hint);
  });
  parser.write(source).close();
  return files;
}

function localNameOf(tag: Saxes.SaxesTagPlain | undefined): string | undefined {
  return tag?.name.slice(tag.name.indexOf(':') + 1);
}
