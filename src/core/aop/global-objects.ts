import { isPlainObject } from '../../base/values/index.ts';
import type { PartClasses } from '../kernel/index.ts';
import { findPart, type PartKind } from '../configuration/index.ts';

export const GLOBAL_OBJECTS = 'Neos.Flow.aop.globalObjects';

export interface GlobalObjectSource {
  readonly objects: { readonly partClasses: PartClasses; get(objectName: string): unknown };
  setting(path: string): unknown;
}

export interface GlobalObject {
  readonly objectName: string;
  readonly get: () => unknown;
}

/**
 * The way to what a pointcut calls `current.<name>` and an entity matcher `context.<name>`, or undefined if the
 * setting lists no such name. An entry that names no class is a mistake only where it is used.
 */
export function globalObjectOf(
  source: GlobalObjectSource,
  name: string,
  error: PartKind['error'],
): GlobalObject | undefined {
  const listed = source.setting(GLOBAL_OBJECTS);
  if (!isPlainObject(listed) || !Object.hasOwn(listed, name) || !listed[name]) return undefined;
  const reference = { name: listed[name], label: `${GLOBAL_OBJECTS}.${name}`, origin: undefined };
  const { objectName } = findPart(source.objects.partClasses, { noun: 'global object', error }, reference);
  return { objectName, get: () => source.objects.get(objectName) };
}
