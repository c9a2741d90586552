import { dictionaryOf, isForbiddenKey, type Dictionary } from '../../base/values/index.ts';
import { shortened } from '../../base/text/index.ts';
import { UploadedFile } from '../messages/uploaded-file.ts';
import { pastFieldLimit, type RequestLimits } from './limits.ts';

/** Where a file goes when fields share its name, as `image` and `image[__collectionName]` do. */
const UPLOAD_KEY = '__upload';
const INDEX = /^(?:0|[1-9]\d*)$/;
/** `a[b][c]` is one field in two groups. A group takes far more memory than the three bytes that ask for it. */
const GROUPS_PER_FIELD = 5;

class Branch {
  readonly children = new Map<string, unknown>();
  nextIndex = 0;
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
    for (const [position, written] of keys.entries()) {
      const key = written === '' ? String(branch.nextIndex) : written;
      if (INDEX.test(key)) this.#noteIndex(branch, Number(key), keys[0]!);
      if (position === keys.length - 1) {
        const existing = branch.children.get(key);
        if (value instanceof UploadedFile && existing instanceof Branch) existing.children.set(UPLOAD_KEY, value);
        else branch.children.set(key, value);
      } else {
        branch = this.#branchAt(branch, key);
      }
    }
  }

  toData(): Dictionary {
    return objectOf(this.#root);
  }

  #noteIndex(branch: Branch, index: number, field: string): void {
    if (index > this.limits.arrayIndex && branch !== this.#root) {
      throw pastFieldLimit('arrayIndex', `${subjectOf(field)} has an index above ${this.limits.arrayIndex}.`);
    }
    branch.nextIndex = Math.max(branch.nextIndex, index + 1);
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

  #branchAt(parent: Branch, key: string): Branch {
    const existing = parent.children.get(key);
    if (existing instanceof Branch) return existing;
    const mostGroups = this.limits.fields * GROUPS_PER_FIELD;
    if (++this.#groupCount > mostGroups) {
      throw pastFieldLimit('fields', `The request has more than ${mostGroups} groups of fields.`);
    }
    const branch = new Branch();
    if (existing instanceof UploadedFile) branch.children.set(UPLOAD_KEY, existing);
    parent.children.set(key, branch);
    return branch;
  }
}

function subjectOf(field: string): string {
  return `The field "${shortened(field, 100)}"`;
}

function objectOf({ children }: Branch): Dictionary {
  return dictionaryOf(Array.from(children, ([key, child]) => [key, dataOf(child)]));
}

function dataOf(node: unknown): unknown {
  if (!(node instanceof Branch)) return node;
  const { children, nextIndex } = node;
  const isList = children.size === nextIndex && [...children.keys()].every((key) => INDEX.test(key));
  return isList ? Array.from({ length: nextIndex }, (_, index) => dataOf(children.get(String(index)))) : objectOf(node);
}
