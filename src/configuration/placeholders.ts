import { fromOrderedEntries } from '../common/key-order.ts';
import type { Dictionary } from '../common/plain-data.ts';
import { isPacked, isPackedList, mapEntries, type Parsed } from './parsed.ts';
import type { Tree } from './tree.ts';

const PLACEHOLDER = /%(?:env(?:\((int|float|bool|string)\))?:([A-Z_\d]+)|\\?((?:[\w\\]+::)?[A-Z_][A-Z_\d]*))%/g;
/** Leaves out what is more likely percent-encoding or a format string. */
const LIKELY_PLACEHOLDER = /%(?:env[(:][^%\s]+|[\w\\]+::\w+|(?![\dA-F]{2}[A-Z\d]*%[\dA-F]{2})[A-Z][A-Z_\d]{2,})%/g;
const FALSE_WORD = /^(?:|0|false|no|off)$/i;

/** Fills in `%env:NAME%` and `%CONSTANT%`. */
export class Placeholders {
  /** Those that code has registered. */
  readonly constants: Map<string, unknown>;
  /** Those that the settings define. */
  definedConstants = new Map<string, unknown>();

  constructor(
    private readonly env: Readonly<Dictionary<string | undefined>>,
    constants: Dictionary,
  ) {
    this.constants = new Map(Object.entries(constants));
  }

  /** The tree as plain data. It is frozen, because all requests share it. */
  valueOf(tree: Tree): unknown {
    if (tree.packed) return this.#valueOfParsed(tree.packed);
    if (!tree.children) return typeof tree.value === 'string' ? this.fill(tree.value) : tree.value;
    const entries: [string, unknown][] = [];
    let isList = tree.isList;
    for (const [key, child] of tree.children) {
      isList &&= key === String(entries.length);
      entries.push([textOf(this.fill(key)), this.valueOf(child)]);
    }
    return Object.freeze(isList ? entries.map(([, value]) => value) : fromOrderedEntries(entries));
  }

  /** A placeholder that is the whole text keeps the type of its value. */
  fill(text: string): unknown {
    if (!text.includes('%')) return text;
    let whole: unknown;
    const filled = text.replace(PLACEHOLDER, (placeholder, cast?: string, variable?: string, constant?: string) => {
      const value =
        variable === undefined
          ? (this.constants.has(constant!) ? this.constants : this.definedConstants).get(constant!)
          : castTo(cast, this.env[variable]);
      if (placeholder === text) whole = value;
      return value === undefined ? placeholder : textOf(value);
    });
    return whole === undefined ? filled : whole;
  }

  #valueOfParsed(parsed: Parsed): unknown {
    if (!isPacked(parsed)) return typeof parsed === 'string' ? this.fill(parsed) : parsed;
    if (isPackedList(parsed))
      return Object.freeze(mapEntries(parsed, (_key, _line, item) => this.#valueOfParsed(item)));
    const entries = mapEntries(
      parsed,
      (key, _line, item) => [textOf(this.fill(key)), this.#valueOfParsed(item)] as const,
    );
    return Object.freeze(fromOrderedEntries(entries));
  }

  /** What looks like a placeholder in a text and yet stays as it is. */
  unknownIn(text: string): string[] {
    return (text.match(LIKELY_PLACEHOLDER) ?? []).filter((placeholder) => this.fill(placeholder) === placeholder);
  }
}

function castTo(cast: string | undefined, text: string | undefined): unknown {
  if (cast === undefined) return text ?? false;
  if (cast === 'string') return text ?? '';
  if (cast === 'bool') return !FALSE_WORD.test(text?.trim() ?? '');
  const number = Number.parseFloat(text ?? '');
  return (Number.isFinite(number) && (cast === 'int' ? Math.trunc(number) : number)) || 0;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return value === true ? '1' : value === false || value === null ? '' : String(value);
}
