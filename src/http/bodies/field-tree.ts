import { dictionaryOf, isForbiddenKey, type Dictionary } from '../../base/values/index.ts';
import { shortened } from '../../base/text/index.ts';
import { UploadedFile } from '../messages/uploaded-file.ts';
import { pastFieldLimit, type RequestLimits } from './limits.ts';

/** Where a file goes when fields share its name, as `image` and `image[__collectionName]` do. */
const UPLOAD_KEY = '__upload';
const INDEX = /^(?:0|[1-9]\d*)$/;
/** `a[b][c]` is one field in two groups. A group takes far more memory than the three bytes that ask for it. */
const GROUPS_PER_FIELD = 5;

/** A list for as long as its keys count up from 0, which takes a fraction of the memory of a map. */
class Branch {
  #items: unknown[] | undefined;
  #children: Map<string, unknown> | undefined;
  nextIndex = 0;

  get(key: string | number): unknown {
    if (this.#children) return this.#children.get(String(key));
    return typeof key === 'number' ? this.#items?.[key] : undefined;
  }

  /** @param key A number for an index. */
  set(key: string | number, child: unknown): void {
    const isInList = !this.#children && typeof key === 'number' && key <= (this.#items?.length ?? 0);
    if (!isInList) this.#asMap().set(String(key), child);
    else if (this.#items) this.#items[key] = child;
    else this.#items = [child];
  }

  toData(): unknown {
    const children = this.#children;
    if (children === undefined) return this.#items!.map(dataOf);
    const isList = children.size === this.nextIndex && [...children.keys()].every((key) => INDEX.test(key));
    return isList ? Array.from({ length: children.size }, (_, index) => dataOf(this.get(index))) : this.toObject();
  }

  toObject(): Dictionary {
    const entries: [string, unknown][] = [];
    for (const [key, child] of this.#asMap()) entries.push([key, dataOf(child)]);
    return dictionaryOf(entries);
  }

  #asMap(): Map<string, unknown> {
    return (this.#children ??= new Map(this.#items?.map((item, index) => [String(index), item])));
  }
}

function dataOf(node: unknown): unknown {
  return node instanceof Branch ? node.toData() : node;
}

/**
 * Collects fields with PHP's names, such as `post[tags][]`, into nested data. Keys that count up from 0 give an
 * array and any others an object, so a large index allocates nothing.
 */
export class FieldTree {
  readonly #root = new Branch();
  #count = 0;
  #groupCount = 0;

  constructor(private readonly limits: RequestLimits) {}

  add(name: string, value: unknown): void {
    if (++this.#count > this.limits.fields) {
      throw pastFieldLimit('fields', `The request has more than ${this.limits.fields} fields.`);
    }
    const keys = this.#keysOf(name);
    if (name.length > this.limits.keyLength) this.#checkLengths(keys);
    if (keys[0] === '' || keys.some(isForbiddenKey)) return;
    let branch = this.#root;
    let key = this.#keyIn(branch, keys[0]!, keys[0]!);
    for (let position = 1; position < keys.length; position++) {
      branch = this.#branchAt(branch, key);
      key = this.#keyIn(branch, keys[position]!, keys[0]!);
    }
    const existing = branch.get(key);
    if (value instanceof UploadedFile && existing instanceof Branch) existing.set(UPLOAD_KEY, value);
    else branch.set(key, value);
  }

  toData(): Dictionary {
    return this.#root.toObject();
  }

  #keyIn(branch: Branch, written: string, field: string): string | number {
    if (branch === this.#root || (written !== '' && !INDEX.test(written))) return written;
    const index = written === '' ? branch.nextIndex : Number(written);
    if (index > this.limits.arrayIndex) {
      throw pastFieldLimit('arrayIndex', `${subjectOf(field)} has an index above ${this.limits.arrayIndex}.`);
    }
    branch.nextIndex = Math.max(branch.nextIndex, index + 1);
    return index;
  }

  #keysOf(name: string): string[] {
    let open = name.indexOf('[');
    if (open < 0 || !name.includes(']', open)) return [name];
    const keys = [name.slice(0, open)];
    for (let close; name[open] === '[' && (close = name.indexOf(']', open)) >= 0; open = close + 1) {
      if (keys.push(name.slice(open + 1, close)) > this.limits.depth) {
        throw pastFieldLimit('depth', `${subjectOf(keys[0]!)} is nested deeper than ${this.limits.depth} levels.`);
      }
    }
    return keys;
  }

  #checkLengths(keys: readonly string[]): void {
    const { keyLength } = this.limits;
    if (keys.every((key) => key.length <= keyLength)) return;
    throw pastFieldLimit('keyLength', `${subjectOf(keys[0]!)} has a key of more than ${keyLength} characters.`);
  }

  #branchAt(parent: Branch, key: string | number): Branch {
    const existing = parent.get(key);
    if (existing instanceof Branch) return existing;
    const mostGroups = this.limits.fields * GROUPS_PER_FIELD;
    if (++this.#groupCount > mostGroups) {
      throw pastFieldLimit('fields', `The request has more than ${mostGroups} groups of fields.`);
    }
    const branch = new Branch();
    if (existing instanceof UploadedFile) branch.set(UPLOAD_KEY, existing);
    parent.set(key, branch);
    return branch;
  }
}

function subjectOf(field: string): string {
  return `The field "${shortened(field, 100)}"`;
}
