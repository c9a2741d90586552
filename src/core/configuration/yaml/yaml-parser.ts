import type * as Yaml from 'yaml';
import { isPacked, isPackedList, mapEntries, pack, type Packed, type Parsed, type ParsedEntry } from '../parsed.ts';
import { MAX_NESTING, NO_BREAK_SPACE, YamlDocument } from './yaml-document.ts';
import { plainScalarValue, type Scalar } from './yaml-scalar.ts';

const MAX_ALIASED_VALUES = 100_000;
/** Each so many characters of a text count as one more value. */
const CHARACTERS_PER_VALUE = 100;
const STANDARD_TAG = 'tag:yaml.org,2002:';

interface Anchored {
  readonly parsed: Parsed;
  /** The number of values and of levels in it, with its aliases expanded. */
  readonly size: number;
  readonly height: number;
}

export function parseYaml(source: string, file: string): Parsed {
  const document = new YamlDocument(source, file);
  return new YamlReader(document).read(document.root, 0);
}

class YamlReader {
  readonly #anchors = new Map<string, Anchored>();
  #valueCount = 0;
  #aliasedCount = 0;
  #deepest = 0;

  constructor(private readonly document: YamlDocument) {}

  read(node: Yaml.ParsedNode | null, depth: number): Parsed {
    if (node === null) return null;
    if (this.document.yaml.isAlias(node)) return this.#expand(node, depth);
    const [countBefore, deepestBefore] = [this.#valueCount++, this.#deepest];
    this.#deepest = depth;
    const parsed = this.#readContent(node, depth);
    if (typeof parsed === 'string') this.#valueCount += Math.floor(parsed.length / CHARACTERS_PER_VALUE);
    if (node.anchor) {
      this.#anchors.set(node.anchor, { parsed, size: this.#valueCount - countBefore, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return parsed;
  }

  #readContent(node: Exclude<Yaml.ParsedNode, Yaml.Alias>, depth: number): Parsed {
    const { document } = this;
    if (document.yaml.isScalar(node)) return this.#scalarValue(node);
    if (node.tag && !/^tag:yaml.org,2002:(?:map|seq)$/.test(node.tag)) throw this.#unknownTag(node);
    if (document.yaml.isMap(node)) return this.#readMap(node, depth);
    const entries = node.items.map((item, index): ParsedEntry => [
      String(index),
      document.lineAt(item.range[0]),
      this.read(item, depth + 1),
    ]);
    return pack(entries, true);
  }

  #readMap(node: Yaml.YAMLMap.Parsed, depth: number): Packed {
    const entries = new Map<string, ParsedEntry>();
    const ownKeys = new Map<string, number>();
    for (const { key: keyNode, value: valueNode } of node.items) {
      const offset = keyNode.range[0];
      const keyLine = this.document.lineAt(offset);
      const key = this.#keyOf(keyNode, depth);
      if (node.flow && valueNode === null) {
        throw this.document.errorAt(offset, `The key "${key}" has no value.`, 'Put a colon and a space after a key.');
      }
      const value = this.read(valueNode, depth + 1);
      if (key === '<<') {
        this.#mergeInto(entries, value, offset);
      } else if (ownKeys.has(key)) {
        const reason = `The key "${key}" is already set in line ${ownKeys.get(key)}.`;
        throw this.document.errorAt(offset, reason, 'Join the two, or remove one.');
      } else {
        ownKeys.set(key, keyLine);
        entries.set(key, [key, keyLine, value]);
      }
    }
    return pack(entries.values(), false);
  }

  #mergeInto(entries: Map<string, ParsedEntry>, value: Parsed, offset: number): void {
    const sources = isPacked(value) && isPackedList(value) ? mapEntries(value, (_key, _line, item) => item) : [value];
    for (const source of sources) {
      if (!isPacked(source)) throw this.document.errorAt(offset, 'The merge key "<<" takes a map or a list of maps.');
      for (const entry of mapEntries(source, (...entry) => entry))
        if (!entries.has(entry[0])) entries.set(entry[0], entry);
    }
  }

  #keyOf(node: Yaml.ParsedNode, depth: number): string {
    const key = this.read(node, depth);
    if (key === '__proto__') throw this.document.errorAt(node.range[0], 'The key "__proto__" is not allowed.');
    const written = this.document.yaml.isScalar(node) && node.type === 'PLAIN' ? node.source : '';
    // Indentation that was copied from a web page would otherwise become a part of the key.
    if (written.startsWith('\u00a0'))
      throw this.document.errorAt(node.range[0], NO_BREAK_SPACE, 'Use ordinary spaces.');
    if (typeof key === 'string' || (Number.isInteger(key) && !written.includes('.'))) return String(key);
    throw this.document.errorAt(node.range[0], 'A key must be text or an integer.', 'Put the key in single quotes.');
  }

  #expand(alias: Yaml.Alias.Parsed, depth: number): Parsed {
    const [offset] = alias.range;
    const anchored = this.#anchors.get(alias.source);
    if (!anchored) {
      const hint = 'An anchor must be complete before its alias, in the same file. Quote text that starts with "*".';
      throw this.document.errorAt(offset, `There is no anchor "&${alias.source}".`, hint);
    }
    this.#valueCount += anchored.size;
    this.#aliasedCount += anchored.size;
    this.#deepest = Math.max(this.#deepest, depth + anchored.height);
    if (this.#deepest > MAX_NESTING) throw this.document.limitErrorAt(offset);
    if (this.#aliasedCount > MAX_ALIASED_VALUES) {
      throw this.document.limitErrorAt(offset, `Aliases expand to more than ${MAX_ALIASED_VALUES} values.`);
    }
    return anchored.parsed;
  }

  #scalarValue(node: Yaml.Scalar.Parsed): Scalar {
    const lacksLineBreak = node.type?.startsWith('BLOCK') && this.document.endsOpenAt(node.range[1]);
    const text = lacksLineBreak ? node.source.replace(/\n$/, '') : node.source;
    switch (node.tag) {
      case undefined:
        return node.type === 'PLAIN' ? plainScalarValue(text) : text;
      case '!':
      case `${STANDARD_TAG}str`:
        return text;
      case `${STANDARD_TAG}float`:
        return Number.parseFloat(text) || 0;
      case `${STANDARD_TAG}binary`:
        return Buffer.from(text, 'base64').toString();
      default:
        throw this.#unknownTag(node);
    }
  }

  #unknownTag(node: Yaml.ParsedNode): Error {
    const reason = `The tag ${node.tag!.replace(STANDARD_TAG, '!!')} is not supported.`;
    return this.document.errorAt(node.range[0], reason, 'Put text that starts with "!" in single quotes.');
  }
}
