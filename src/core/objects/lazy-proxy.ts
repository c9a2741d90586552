import type { Class } from '../../base/values/index.ts';

/** An object that passes everything on to whichever object `current` gives at that moment. */
export function createStandIn(type: Class | undefined, current: () => object): object {
  const prototype = (type?.prototype ?? Object.prototype) as object;
  const methods = new WeakMap<object, unknown>();
  const forward = (method: (...values: unknown[]) => unknown): unknown => {
    // The method runs on the real object, which alone has the #private fields.
    if (!methods.has(method)) methods.set(method, (...values: unknown[]) => method.apply(current(), values));
    return methods.get(method);
  };
  return new Proxy(Object.create(prototype) as object, {
    get(_, key) {
      // Awaiting a stand-in, as returning it from an asynchronous function does, needs no request.
      if (key === 'constructor' || (key === 'then' && !(key in prototype))) return Reflect.get(prototype, key);
      const target = current();
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' && !Object.hasOwn(target, key) ? forward(value as () => unknown) : value;
    },
    set: (_, key, value) => Reflect.set(current(), key, value),
    has: (_, key) => Reflect.has(current(), key),
    deleteProperty: (_, key) => Reflect.deleteProperty(current(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(current(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(current()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(current(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
}
