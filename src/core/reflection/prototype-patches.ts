import type { Class } from '../../base/values/index.ts';
import { currentExecution } from '../../base/execution/index.ts';

export type Method = (this: object, ...values: unknown[]) => unknown;

interface PatchedMember {
  readonly original: PropertyDescriptor | undefined;
  readonly layers: Map<PrototypePatches, PropertyDescriptor>;
}

// Classes belong to the process, so applications that share them must see each other's patches.
const patchedMembers = new WeakMap<object, Map<PropertyKey, PatchedMember>>();

/**
 * The changes that one application makes to the prototypes of its classes, so that they can be undone.
 * Where running applications patch the same member, each execution gets the patch of its own application.
 */
export class PrototypePatches {
  readonly #applied: [prototype: object, key: PropertyKey][] = [];
  /** The classes that another running application has patched too. */
  readonly contested = new Set<Class>();

  /** @param owner That of the application's executions. */
  constructor(readonly owner?: object) {}

  define(type: Class, key: PropertyKey, descriptor: PropertyDescriptor): void {
    const prototype = type.prototype as object;
    const members = patchedMembers.get(prototype) ?? new Map<PropertyKey, PatchedMember>();
    const member = members.get(key) ?? { original: Object.getOwnPropertyDescriptor(prototype, key), layers: new Map() };
    patchedMembers.set(prototype, members.set(key, member));
    if (!member.layers.has(this)) this.#applied.push([prototype, key]);
    member.layers.set(this, { configurable: true, ...descriptor });
    if (member.layers.size > 1) this.contested.add(type);
    Object.defineProperty(prototype, key, descriptorOf(member)!);
  }

  /** Puts `replacement` in the place of a method, under the name and length of the one that it stands for. */
  replaceMethod(type: Class, name: string, replacement: Method): void {
    const length = this.methodOf(type, name)?.length ?? replacement.length;
    Object.defineProperties(replacement, { name: { value: name }, length: { value: length } });
    this.define(type, name, { value: replacement, writable: true });
  }

  /** The own or inherited method, as it is with this application's patches and without those of others. */
  methodOf(type: Class, name: string): Method | undefined {
    for (let prototype = type.prototype as object | null; prototype; prototype = Object.getPrototypeOf(prototype)) {
      const member = patchedMembers.get(prototype)?.get(name);
      const descriptor = member
        ? (member.layers.get(this) ?? member.original)
        : Object.getOwnPropertyDescriptor(prototype, name);
      if (descriptor) return typeof descriptor.value === 'function' ? (descriptor.value as Method) : undefined;
    }
    return undefined;
  }

  undo(): void {
    for (const [prototype, key] of this.#applied.splice(0)) {
      const members = patchedMembers.get(prototype)!;
      const member = members.get(key)!;
      member.layers.delete(this);
      if (member.layers.size === 0) members.delete(key);
      const descriptor = descriptorOf(member);
      if (descriptor) Object.defineProperty(prototype, key, descriptor);
      else Reflect.deleteProperty(prototype, key);
    }
  }
}

function descriptorOf({ original, layers }: PatchedMember): PropertyDescriptor | undefined {
  const latest = [...layers.values()].at(-1);
  if (latest === undefined || layers.size === 1) return latest ?? original;
  const byOwner = new Map([...layers].map(([{ owner }, descriptor]) => [owner, descriptor]));
  const current = (): PropertyDescriptor => byOwner.get(currentExecution()?.owner) ?? latest;
  if (typeof latest.value !== 'function') {
    return {
      configurable: true,
      get(this: object) {
        return current().get?.call(this);
      },
      set(this: object, value: unknown) {
        current().set?.call(this, value);
      },
    };
  }
  const method = new Proxy(latest.value as Method, {
    apply: (_, self, values) => Reflect.apply(current().value as Method, self, values),
  });
  return { ...latest, value: method };
}
