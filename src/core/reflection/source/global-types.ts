import type { NamedType, TypeFact } from '../facts.ts';
import { evaluate, type PropertiesOf } from '../type-operations.ts';
import { UNKNOWN } from '../types.ts';
import { VALUE_PREFIX } from './module-summary.ts';

/** What a name means that no file declares: a global, one of TypeScript's utility types, or an operator. */
export function globalType(type: NamedType, propertiesOf: PropertiesOf): TypeFact {
  const [first = UNKNOWN, second = UNKNOWN] = type.typeArguments;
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
    default:
      if (type.name.startsWith(VALUE_PREFIX)) return globalValueType(type.name.slice(VALUE_PREFIX.length));
      return evaluate(type, propertiesOf) ?? type;
  }
}

function globalValueType(name: string): TypeFact {
  return /^(?:Infinity|NaN|(?:Number|Math)\.[A-Z_]+)$/.test(name) ? { kind: 'number' } : UNKNOWN;
}
