import { isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { isReplacedByFramework } from '../packages/index.ts';
import { originOfTree, treeAt, type Origin, type Tree } from './tree.ts';

export interface UnusedSetting extends Origin {
  readonly path: readonly string[];
}

/** A part of a schema, with the whole in which its `$ref`s are resolved. */
type Part = readonly [schema: Dictionary, root: Dictionary];

/** The outermost keys in the settings of Flow's own packages that none of the framework's schemas describes. */
export function findUnusedSettings(settings: Tree, schemas: readonly Dictionary[]): UnusedSetting[] {
  const vendorParts = schemas.flatMap((schema) => partsFor('Neos', expand([schema, schema])));
  return [...(treeAt(settings, 'Neos')?.children ?? [])]
    .filter(([name]) => isReplacedByFramework(`Neos.${name}`))
    .flatMap(([name, tree]) => unusedIn(tree, ['Neos', name], partsFor(name, vendorParts)));
}

function unusedIn(tree: Tree, path: readonly string[], parts: readonly Part[]): UnusedSetting[] {
  if (parts.length === 0) return [{ path, ...originOfTree(tree) }];
  // A schema that lists no keys takes the value as a whole.
  if (!parts.some(([schema]) => schema.properties ?? isPlainObject(schema.additionalProperties))) return [];
  const all = [...parts, ...parts.flatMap((part) => conditionalPartsOf(part, tree))];
  return [...(tree.children ?? [])].flatMap(([key, child]) => unusedIn(child, [...path, key], partsFor(key, all)));
}

/** Which options there are depends on the class beside them. The framework's schemas ask for its name by a pattern. */
function conditionalPartsOf([schema, root]: Part, tree: Tree): Part[] {
  if (!isPlainObject(schema.if) || !isPlainObject(schema.then)) return [];
  const conditions = Object.entries((schema.if.properties ?? {}) as Dictionary<{ pattern?: string }>);
  const holds = conditions.every(([key, { pattern = '' }]) => {
    const value = tree.children?.get(key)?.value;
    return typeof value !== 'string' || RegExp(pattern).test(value);
  });
  return holds ? expand([schema.then, root]) : [];
}

function partsFor(key: string, parents: readonly Part[]): Part[] {
  return parents.flatMap(([{ properties = {}, patternProperties = {}, additionalProperties }, root]) => {
    const named = Object.entries(properties as Dictionary).filter(([name]) => name === key);
    const matched = Object.entries(patternProperties as Dictionary).filter(([pattern]) => RegExp(pattern).test(key));
    const schemas = [...named, ...matched].map(([, schema]) => schema);
    if (schemas.length === 0 && additionalProperties) schemas.push(additionalProperties);
    return schemas.flatMap((schema) => expand([isPlainObject(schema) ? schema : {}, root]));
  });
}

function expand([schema, root]: Part): Part[] {
  const pointer = typeof schema.$ref === 'string' ? schema.$ref.split('/').slice(1) : undefined;
  const referenced = pointer?.reduce<unknown>((parent, key) => (parent as Dictionary | undefined)?.[key], root);
  const branches = [referenced, schema.allOf, schema.anyOf, schema.oneOf].flat().filter(isPlainObject);
  return [[schema, root], ...branches.flatMap((branch) => expand([branch, root]))];
}
