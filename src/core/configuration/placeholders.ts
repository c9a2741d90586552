import { fromOrderedEntries, mayBeInteger, type Dictionary } from '../../base/values/index.ts';
import { isPacked, isPackedList, mapEntries, type Packed, type Parsed } from './parsed.ts';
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
      entries.push([this.fillKey(key), this.valueOf(child)]);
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

  /** The text that a key stands for. */
  fillKey(key: string): string {
    return key.includes('%') ? textOf(this.fill(key)) : key;
  }

  /** Most of a load from the cache is spent here, so it allocates nothing but its result. */
  #valueOfParsed(parsed: Parsed): unknown {
    if (typeof parsed === 'string') return this.fill(parsed);
    if (!isPacked(parsed)) return parsed;
    if (isPackedList(parsed)) {
      const list: unknown[] = [];
      for (let index = 3; index < parsed.length; index += 3) list.push(this.#valueOfParsed(parsed[index]!));
      return Object.freeze(list);
    }
    const map: Dictionary = {};
    for (let index = 1; index < parsed.length; index += 3) {
      const key = parsed[index] as string;
      if (key.includes('%') || mayBeInteger(key)) return this.#orderedMapOf(parsed, map);
      map[key] = this.#valueOfParsed(parsed[index + 2]!);
    }
    return Object.freeze(map);
  }

  /** @param known The values of the first entries, which are not worked out again. */
  #orderedMapOf(parsed: Packed, known: Dictionary): unknown {
    const entries = mapEntries(
      parsed,
      (key, _line, item) =>
        [this.fillKey(key), Object.hasOwn(known, key) ? known[key] : this.#valueOfParsed(item)] as const,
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
