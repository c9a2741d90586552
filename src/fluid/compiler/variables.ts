import { isOrdinaryName, readIndirectly, readProperty, upperFirst } from '../../base/values/index.ts';
import { isScalar, isStringable, toText } from '../../php/index.ts';
import type { DynamicVariableNode, VariableNode } from '../parser/tree.ts';
import type { Scope } from '../runtime/scope.ts';
import { follow, isAskedOfLazyList, readPath } from '../values/paths.ts';
import type { Unit, Value } from './unit.ts';

/** Each step gets code of its own, so that the JavaScript engine can specialise it to the objects that pass there. */
export function compilePath(
  unit: Unit,
  { path, offset }: Pick<VariableNode, 'path' | 'offset'>,
  isLazy = false,
): Value {
  const { builder, locals } = unit;
  if (path.toLowerCase() === '_all') return { code: builder.local(`${locals.scope}.all()`) };
  const [first, ...names] = path.split('.');
  builder.at(offset);
  const subject = builder.local(locals.read(first!));
  for (const name of names) {
    if (isAskedOfLazyList(name)) {
      builder.add(`${subject}=${builder.call(readPath, subject, builder.constant(name))}`);
      continue;
    }
    builder.wait(subject);
    builder.withLocals(() => builder.add(`${subject}=${step(unit, subject, name)}`));
  }
  if (!isLazy) builder.wait(subject);
  return { code: subject };
}

/** Reads a plain field in place, and leaves all else to `readProperty`, with which it must agree. */
function step({ builder }: Unit, subject: string, name: string): string {
  const [key, getter] = [builder.constant(name), builder.constant(`get${upperFirst(name)}`)];
  const general = builder.call(readProperty, subject, key, '"template"');
  if (!isOrdinaryName(name)) return general;
  const value = builder.local();
  const indirect = builder.call(readIndirectly, subject, key);
  const direct = `(${value}=${subject}[${key}])===undefined||typeof ${value}==="function"?${indirect}:${value}`;
  return `typeof ${subject}!=="object"||${subject}===null?undefined:${subject}[${getter}]!==undefined?${general}:${direct}`;
}

export function compileDynamicPath(unit: Unit, { parts, offset }: DynamicVariableNode): Value {
  const { builder, locals } = unit;
  const values = parts.map((part) => unit.value([part]).code);
  builder.at(offset);
  const result = builder.local(builder.call(readJoinedPath, locals.scope, `[${values.join()}]`));
  builder.wait(result);
  return { code: result };
}

function readJoinedPath(scope: Scope, parts: readonly unknown[]): unknown {
  if (!parts.every((part) => isScalar(part) || isStringable(part))) return undefined;
  const names = parts.map(toText).join('').split('.');
  return follow(scope.get(names[0]!), names, 1, scope.frame.view.rendering.iterables);
}
