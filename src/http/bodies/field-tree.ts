import { unescape } from 'node:querystring';
import { isForbiddenKey, type Dictionary } from '../../base/values/index.ts';
import { httpError } from '../errors.ts';
import { UploadedFile } from '../messages/uploaded-file.ts';
import { DEFAULT_LIMITS, limitHint, type RequestLimits } from './limits.ts';

/** Where a file goes when fields share its name, as `image` and `image[__collectionName]` do. */
const UPLOAD_KEY = '__upload';
const INDEX = /^(?:0|[1-9]\d*)$/;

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

  constructor(private readonly limits: RequestLimits) {}

  add(name: string, value: unknown): void {
    if (++this.#count > this.limits.fields) {
      const reason = `The request has more than ${this.limits.fields} fields.`;
      throw httpError('HTTP_FIELD_LIMIT', reason, { hint: limitHint('fields') });
    }
    const keys = this.#keysOf(name);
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
        branch = branchAt(branch, key);
      }
    }
  }

  toData(): Dictionary {
    return objectOf(this.#root);
  }

  #noteIndex(branch: Branch, index: number, field: string): void {
    if (index > this.limits.arrayIndex && branch !== this.#root) {
      const reason = `The field "${field.slice(0, 100)}" has an index above ${this.limits.arrayIndex}.`;
      throw httpError('HTTP_FIELD_LIMIT', reason, { hint: limitHint('arrayIndex') });
    }
    branch.nextIndex = Math.max(branch.nextIndex, index + 1);
  }

  #keysOf(name: string): string[] {
    let open = name.indexOf('[');
    if (open < 0 || !name.includes(']', open)) return [name];
    const keys = [name.slice(0, open)];
    for (let close; name[open] === '[' && (close = name.indexOf(']', open)) >= 0; open = close + 1) {
      if (keys.push(name.slice(open + 1, close)) > this.limits.depth) {
        const reason = `The field "${keys[0]!.slice(0, 100)}" is nested deeper than ${this.limits.depth} levels.`;
        throw httpError('HTTP_FIELD_LIMIT', reason, { hint: limitHint('depth') });
      }
    }
    return keys;
  }
}

function branchAt(parent: Branch, key: string): Branch {
  const existing = parent.children.get(key);
  if (existing instanceof Branch) return existing;
  const branch = new Branch();
  if (existing instanceof UploadedFile) branch.children.set(UPLOAD_KEY, existing);
  parent.children.set(key, branch);
  return branch;
}

function objectOf({ children }: Branch): Dictionary {
  const data: Dictionary = {};
  for (const [key, child] of children) data[key] = dataOf(child);
  return data;
}

function dataOf(node: unknown): unknown {
  if (!(node instanceof Branch)) return node;
  const { children, nextIndex } = node;
  const isList = children.size === nextIndex && [...children.keys()].every((key) => INDEX.test(key));
  return isList ? Array.from({ length: nextIndex }, (_, index) => dataOf(children.get(String(index)))) : objectOf(node);
}

/** Reads a query string or form body. Broken percent-encoding stays as it was written. */
export function parseUrlEncoded(text: string, limits: RequestLimits = DEFAULT_LIMITS): Dictionary {
  const fields = new FieldTree(limits);
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    const equals = pair.indexOf('=');
    if (equals < 0) fields.add(decode(pair), '');
    else fields.add(decode(pair.slice(0, equals)), decode(pair.slice(equals + 1)));
  }
  return fields.toData();
}

function decode(text: string): string {
  const spaced = text.replaceAll('+', ' ');
  return spaced.includes('%') ? unescape(spaced) : spaced;
}
