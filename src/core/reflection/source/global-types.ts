import { mergeByName } from '../class-facts.ts';
import type { NamedType, PropertyFact, TypeFact } from '../facts.ts';
import { membersOf, unionOf, UNKNOWN, withoutNull } from '../types.ts';
import { VALUE_PREFIX } from './module-summary.ts';

type PropertiesOf = (type: TypeFact) => readonly PropertyFact[] | undefined;

/** What a name means that no file declares: a global, one of TypeScript's utility types, or an operator. */
export function globalType(type: NamedType, propertiesOf: PropertiesOf): TypeFact {
  const [first = UNKNOWN, second = UNKNOWN] = type.typeArguments;
  const isListed = (name: unknown): boolean =>
    membersOf(second).some((key) => key.kind === 'literal' && key.value === name);
  const reshape = (change: (properties: readonly PropertyFact[]) => PropertyFact[]): TypeFact => {
    const properties = propertiesOf(first);
    return properties ? { kind: 'object', properties: change(properties) } : UNKNOWN;
  };
  switch (type.name) {
    case 'Date':
      return { kind: 'date' };
    case 'Array':
    case 'ReadonlyArray':
      return { kind: 'array', element: first };
    case 'Record':
      return { kind: 'record', value: second };
    case 'Readonly':
      return first;
    case 'NonNullable':
      return withoutNull(first);
    case 'Exclude':
    case 'Extract': {
      const listed = new Set(membersOf(second).map((member) => JSON.stringify(member)));
      const keep = type.name === 'Extract';
      return unionOf(membersOf(first).filter((member) => listed.has(JSON.stringify(member)) === keep));
    }
    case 'Partial':
    case 'Required':
      return reshape((properties) => properties.map((each) => ({ ...each, optional: type.name === 'Partial' })));
    case 'Pick':
    case 'Omit':
      return reshape((properties) => properties.filter(({ name }) => isListed(name) === (type.name === 'Pick')));
    case 'keyof':
      return unionOf(propertiesOf(first)?.map(({ name }) => ({ kind: 'literal', value: name })) ?? []);
    case '[]':
      if (first.kind === 'array') return first.element;
      return unionOf(propertiesOf(first)?.flatMap((each) => (isListed(each.name) ? [each.type] : [])) ?? []);
    case '&':
      return intersectionOf(type.typeArguments, propertiesOf);
    default:
      return type.name.startsWith(VALUE_PREFIX) ? globalValueType(type.name.slice(VALUE_PREFIX.length)) : type;
  }
}

function intersectionOf(types: readonly TypeFact[], propertiesOf: PropertiesOf): TypeFact {
  // A branded primitive is that primitive.
  const primitive = types.find(({ kind }) => kind === 'string' || kind === 'number' || kind === 'integer');
  if (primitive) return primitive;
  const parts = types.map(propertiesOf);
  return parts.every((part) => part !== undefined)
    ? { kind: 'object', properties: mergeByName(parts.flat()) }
    : UNKNOWN;
}

function globalValueType(name: string): TypeFact {
  return /^(?:Infinity|NaN|(?:Number|Math)\.[A-Z_]+)$/.test(name) ? { kind: 'number' } : UNKNOWN;
}
