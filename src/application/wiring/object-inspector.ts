import { annotationsOf, type Class } from '../../common/annotations.ts';
import type { ObjectInspector } from '../../views/json-exposure.ts';
import { service } from '../kernel.ts';
import { reflection } from './objects.ts';
import { persistenceManager } from './persistence.ts';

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
