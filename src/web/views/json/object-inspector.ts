import { annotationsOf, type Class } from '../../../base/values/index.ts';
import { service } from '../../../core/kernel/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { persistenceManager } from '../../../data/persistence/index.ts';
import type { ObjectInspector } from './json-exposure.ts';

/** Tells the JSON view what is public, which compiled JavaScript no longer knows. */
export const objectInspector = service((kernel): ObjectInspector => {
  const classes = reflection(kernel);
  const propertiesByClass = new WeakMap<Class, string[] | undefined>();

  function publicPropertiesOf(type: Class): string[] | undefined {
    if (classes.factsOf(type) === undefined) return undefined;
    const injected = annotationsOf(type).filter(({ name }) => name.startsWith('inject'));
    return classes
      .fieldsOf(type)
      .filter(({ name, visibility }) => visibility === 'public' && !injected.some(({ member }) => member === name))
      .map(({ name }) => name);
  }

  return {
    propertiesOf(object) {
      const type = object.constructor as Class;
      if (!propertiesByClass.has(type)) propertiesByClass.set(type, publicPropertiesOf(type));
      return propertiesByClass.get(type);
    },
    identifierOf: (object) => persistenceManager(kernel).identifierOf(object),
    objectNameOf: (object) => classes.nameOf(object.constructor as Class),
  };
});
