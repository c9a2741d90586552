import type * as Yaml from 'yaml';
import { MAX_NESTING, YamlDocument } from './yaml-document.ts';
import { plainScalarValue, type Scalar } from './yaml-scalar.ts';

/**
 * A value with its line, in the compact form that is cached as JSON: a scalar, a list of items, or the items of a
 * map and their keys.
 */
export type Parsed = readonly [line: number, content: Scalar | readonly Parsed[], keys?: readonly string[]];

const MAX_ALIASED_VALUES = 100_000;
const STANDARD_TAG = 'tag:yaml.org,2002:';

interface Anchored {
  readonly parsed: Parsed;
  /** The number of values and of levels in it, with its aliases expanded. */
  readonly size: number;
  readonly height: number;
}

export function parseYaml(source: string, file: string): Parsed {
  const document = new YamlDocument(source, file);
  return new YamlReader(document).read(document.root, 1, 0);
}

class YamlReader {
  readonly #anchors = new Map<string, Anchored>();
  #valueCount = 0;
  #aliasedCount = 0;
  #deepest = 0;

  constructor(private readonly document: YamlDocument) {}

  /** @param line Where the value counts as set: at its key, if it has one. */
  read(node: Yaml.ParsedNode | null, line: number, depth: number): Parsed {
    if (node === null) return [line, null];
    if (this.document.yaml.isAlias(node)) return this.#expand(node, line, depth);
    const [countBefore, deepestBefore] = [this.#valueCount++, this.#deepest];
    this.#deepest = depth;
    const parsed = this.#readContent(node, line, depth);
    if (node.anchor) {
      this.#anchors.set(node.anchor, { parsed, size: this.#valueCount - countBefore, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return parsed;
  }

  #readContent(node: Exclude<Yaml.ParsedNode, Yaml.Alias>, line: number, depth: number): Parsed {
    const { document } = this;
    if (document.yaml.isScalar(node)) return [line, this.#scalarValue(node)];
    if (node.tag && !/^tag:yaml.org,2002:(?:map|seq)$/.test(node.tag)) throw this.#unknownTag(node);
    if (document.yaml.isMap(node)) return this.#readMap(node, line, depth);
    return [line, node.items.map((item) => this.read(item, document.lineAt(item.range[0]), depth + 1))];
  }

  #readMap(node: Yaml.YAMLMap.Parsed, line: number, depth: number): Parsed {
    const entries = new Map<string, Parsed>();
    const ownKeys = new Map<string, number>();
    for (const { key: keyNode, value: valueNode } of node.items) {
      const offset = keyNode.range[0];
      const keyLine = this.document.lineAt(offset);
      const key = this.#keyOf(keyNode, depth);
      const value = this.read(valueNode, keyLine, depth + 1);
      if (key === '<<') {
        this.#mergeInto(entries, value, offset);
      } else if (ownKeys.has(key)) {
        const reason = `The key "${key}" is already set in line ${ownKeys.get(key)}.`;
        throw this.document.errorAt(offset, reason, 'Join the two, or remove one.');
      } else {
        ownKeys.set(key, keyLine);
        entries.set(key, value);
      }
    }
    return [line, [...entries.values()], [...entries.keys()]];
  }

  #mergeInto(entries: Map<string, Parsed>, value: Parsed, offset: number): void {
    const sources: readonly Parsed[] = Array.isArray(value[1]) && !value[2] ? value[1] : [value];
    for (const [, items, keys] of sources) {
      if (!keys) throw this.document.errorAt(offset, 'The merge key "<<" takes a map or a list of maps.');
      keys.forEach((key, index) => entries.has(key) || entries.set(key, (items as Parsed[])[index]!));
    }
  }

  #keyOf(node: Yaml.ParsedNode, depth: number): string {
    const [, key] = this.read(node, 0, depth);
    if (key === '__proto__') throw this.document.errorAt(node.range[0], 'The key "__proto__" is not allowed.');
    if (typeof key === 'string' || Number.isInteger(key)) return String(key);
    throw this.document.errorAt(node.range[0], 'A key must be text or an integer.', 'Put the key in single quotes.');
  }

  #expand(alias: Yaml.Alias.Parsed, line: number, depth: number): Parsed {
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
    const [, content, keys] = anchored.parsed;
    return keys ? [line, content, keys] : [line, content];
  }

  #scalarValue(node: Yaml.Scalar.Parsed): Scalar {
    const text = node.source;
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
