import type { Kernel } from '../../../../core/kernel/index.ts';
import { reflection, type Reflection } from '../../../../core/reflection/index.ts';
import { persistenceManager } from '../../../../data/persistence/index.ts';
import { controllerCatalog } from '../../../../web/mvc/index.ts';
import { classNamesIn, ReturnedObjects, type ReturnedObject } from './returned-objects.ts';
import type { Risk } from './risk.ts';

const HINT = 'Return the fields that are meant, use a JsonView, or give the class a method toJSON().';

/** The actions that return an entity as part of their data, where `JSON.stringify` writes its private fields too. */
export function exposedFields(kernel: Kernel): Risk[] {
  const classes = reflection(kernel);
  const returned = new ReturnedObjects(classes);
  const isEntity = ({ objectName }: ReturnedObject): boolean =>
    objectName === 'Millrace\\Account' || persistenceManager(kernel).isEntity(classes.classOf(objectName));
  const actions = controllerCatalog(kernel).all.flatMap((controller) => [...controller.actions.values()]);
  return actions.flatMap(({ controller, method, file }) => {
    const { objectName } = controller.facts;
    const entities = returned.by(objectName, method.name).filter(isEntity);
    const fields = new Set(entities.flatMap((entity) => privateFieldsOf(entity, classes, new Set())));
    if (fields.size === 0) return [];
    const name = `${objectName}.${method.name}`;
    const reason = `${name}() returns an entity as JSON, with its private fields: ${[...fields].join(', ')}.`;
    return { name, reason, hint: HINT, file, line: method.line };
  });
}

function privateFieldsOf({ objectName, isSpread }: ReturnedObject, classes: Reflection, seen: Set<string>): string[] {
  const isAccount = classes.isSubtypeOf(objectName, 'Millrace\\Account') || objectName === 'Millrace\\Account';
  if (isAccount) return isSpread ? ['Account.credentialsSource'] : [];
  if (seen.has(objectName) || (!isSpread && classes.methodOf(objectName, 'toJSON'))) return [];
  seen.add(objectName);
  const written = classes
    .fieldsOf(objectName)
    .filter(({ kind, name, isFunction }) => kind === 'field' && !name.startsWith('#') && !isFunction);
  return written.flatMap(({ name, visibility, type }) =>
    visibility === 'public'
      ? classNamesIn(type).flatMap((inner) => privateFieldsOf({ objectName: inner }, classes, seen))
      : `${objectName.split('\\').at(-1)}.${name}`,
  );
}
