import type { PrototypePatches } from '../reflection/index.ts';
import type { Definition } from './definitions.ts';
import type { MemberInjection } from './injection-plan.ts';

/**
 * Puts an accessor for an injected field on the class's prototype. So the field works however an instance was made,
 * is filled only when it is read, and never shows up among the instance's data.
 */
export function installInjectedField(
  patches: PrototypePatches,
  { type }: Definition,
  { member, supply }: MemberInjection,
  resolve: (holder: object) => unknown,
): void {
  // Without the setting, the field keeps its initial value.
  if (supply.kind === 'value' && supply.value === undefined) return;
  const keep = (instance: object, value: unknown): unknown => {
    Reflect.defineProperty(instance, member, { value, writable: true, configurable: true });
    return value;
  };
  const isNewEachTime = supply.kind === 'object' && supply.definition.scope === 'prototype';
  patches.define(type!, member, {
    get(this: object) {
      // Whoever inspects the prototype itself must not leave a value there.
      if (Object.hasOwn(this, 'constructor')) return undefined;
      return isNewEachTime ? keep(this, resolve(this)) : resolve(this);
    },
    set(this: object, value: unknown) {
      keep(this, value);
    },
  });
}
