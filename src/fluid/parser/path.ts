import { fluidError } from '../errors.ts';
import { literal, MAX_NESTING, type Node } from './tree.ts';

const KEYWORDS = new Map([
  ['true', literal(true)],
  ['false', literal(false)],
  ['null', literal(undefined)],
]);

/** A keyword, a path such as `post.title`, or one with paths inside it such as `labels.{post.state}`. */
export function parsePath(path: string, offset: number, escape: boolean): Node {
  if (!path.includes('{')) return KEYWORDS.get(path.toLowerCase()) ?? { kind: 'variable', path, offset, escape };
  const open: Node[][] = [[]];
  for (const token of path.match(/[{}]|[^{}]+/g)!) {
    if (token === '{') open.push([]);
    else if (token !== '}' || open.length === 1) open.at(-1)!.push(literal(token));
    else {
      const parts = open.pop()!;
      open.at(-1)!.push({ kind: 'dynamicVariable', parts, offset, escape: false });
    }
    if (open.length > MAX_NESTING) throw fluidError('FLUID_LIMIT', `Paths nest more than ${MAX_NESTING} deep.`);
  }
  return { kind: 'dynamicVariable', parts: open.flat(), offset, escape };
}
