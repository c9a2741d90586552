import { isPlainObject, lineageOf } from '../../base/values/index.ts';
import type { PrototypePatches, Reflection } from '../reflection/index.ts';
import { aopError } from './errors.ts';
import type { Pointcut } from './pointcuts/pointcut.ts';

export interface Introduction {
  readonly name: string;
  readonly member: string;
  readonly pointcut: Pointcut;
  /** Without a method, a field is introduced. */
  readonly method: (() => unknown) | undefined;
  readonly initialValue: () => unknown;
}

export function applyIntroduction(introduction: Introduction, reflection: Reflection, patches: PrototypePatches): void {
  const { name, member, pointcut, method } = introduction;
  const targets = new Set(pointcut.classNames.map((className) => reflection.classOf(className)!));
  for (const type of targets) {
    const isInherited = lineageOf(type).some((ancestor) => ancestor !== type && targets.has(ancestor));
    if (isInherited) continue;
    if (patches.methodOf(type, member)) {
      const reason = `${name} can't be introduced into ${reflection.nameOf(type)}, which has a method of that name.`;
      throw aopError('ASPECT_INVALID', reason, { ...pointcut.location, hint: 'Change a method with around advice.' });
    }
    patches.define(type, member, method ? { value: method, writable: true } : fieldOf(introduction));
  }
}

/** The first read or write gives the instance a field of its own. */
function fieldOf({ member, initialValue }: Introduction): PropertyDescriptor {
  const keep = (instance: object, value: unknown): unknown => {
    Reflect.defineProperty(instance, member, { value, writable: true, enumerable: true, configurable: true });
    return value;
  };
  return {
    get(this: object) {
      return Object.hasOwn(this, 'constructor') ? undefined : keep(this, copyOf(initialValue()));
    },
    set(this: object, value: unknown) {
      keep(this, value);
    },
  };
}

/** Instances must not share a list or a map. */
function copyOf(value: unknown): unknown {
  const isData = Array.isArray(value) || isPlainObject(value) || [Map, Set, Date].some((type) => value instanceof type);
  return isData ? structuredClone(value) : value;
}
