import { didYouMean } from '../../../../base/errors/index.ts';
import { canonicalObjectName, lowerFirst } from '../../../../base/values/index.ts';
import {
  namedType,
  reflection,
  UNKNOWN,
  withoutNull,
  type Reflection,
  type TypeFact,
} from '../../../../core/reflection/index.ts';
import { router, SlugPattern } from '../../../../web/routing/index.ts';
import { checkError } from '../errors.ts';
import type { Project } from '../project.ts';

/** A property that does not exist gives an empty text, and the slug that is made of it stays for good. */
export function checkSlugPatterns({ kernel, findings }: Project): void {
  for (const { routeParts, origin } of router(kernel).routes) {
    for (const { handler, objectType, uriPattern } of Object.values(routeParts)) {
      if (handler || typeof objectType !== 'string' || typeof uriPattern !== 'string') continue;
      const entity = namedType(canonicalObjectName(objectType));
      for (const path of new SlugPattern(uriPattern, 'UTC', origin).propertyPaths) {
        const gap = gapIn(path.split('.'), entity, reflection(kernel));
        if (gap === undefined) continue;
        const reason = `The uriPattern "${uriPattern}" reads {${path}}, but ${gap.owner} has no property "${gap.name}".`;
        findings.add('error', checkError('CHECK_SLUG_PROPERTY_UNKNOWN', reason, { ...origin, hint: gap.hint }));
      }
    }
  }
}

interface Gap {
  readonly owner: string;
  readonly name: string;
  readonly hint: string | undefined;
}

/** Follows a path for as long as it leads through the application's classes. */
function gapIn([name, ...rest]: readonly string[], type: TypeFact, classes: Reflection): Gap | undefined {
  const owner = withoutNull(type);
  if (name === undefined || owner.kind !== 'named') return undefined;
  if (owner.name === 'Millrace\\Ref') return gapIn([name, ...rest], owner.typeArguments[0] ?? UNKNOWN, classes);
  if (classes.factsOf(owner.name) === undefined) return undefined;
  const properties = readablePropertiesOf(owner.name, classes);
  if (properties.has(name)) return gapIn(rest, properties.get(name)!, classes);
  // An aspect may have introduced it.
  if (name in (classes.classOf(owner.name)?.prototype ?? {})) return undefined;
  return { owner: owner.name, name, hint: didYouMean(name, properties.keys()) };
}

/** With those of subclasses, whose instances a route takes too. */
function readablePropertiesOf(objectName: string, classes: Reflection): Map<string, TypeFact> {
  const properties = new Map<string, TypeFact>();
  for (const owner of [...classes.implementationsOf(objectName).map((facts) => facts.objectName), objectName]) {
    const fields = classes.fieldsOf(owner);
    for (const { name } of [...fields, ...classes.methodsOf(owner)]) {
      const property = /^(?:get|is|has)([A-Z].*)/.exec(name)?.[1];
      if (property) properties.set(lowerFirst(property), UNKNOWN);
    }
    for (const { name, type } of fields) properties.set(name, type);
  }
  return properties;
}
