import type { TypeFact } from '../../../core/reflection/index.ts';
import type { MessageCode } from '../../validation/index.ts';
import { failAsMissing, isBlank, type Convert, type MappingStep } from '../mapping-step.ts';
import { convertUnknown } from './omitted-values.ts';

type Choice = string | number | boolean;

const BOOLEANS = new Map<string, boolean>([
  ...['1', 'true', 'on', 'yes', 'y'].map((word) => [word, true] as const),
  ...['', '0', 'false', 'off', 'no', 'n'].map((word) => [word, false] as const),
]);

/** Strings, booleans, enums and literals. */
export function simpleConverterFor(type: TypeFact): Convert | undefined {
  switch (type.kind) {
    case 'unknown':
      return convertUnknown;
    case 'string':
      return convertString;
    case 'boolean':
      return (source, step) => booleanOf(source) ?? refuse(source, step, 'notBoolean');
    default: {
      const choices = choicesOf(type);
      return choices && choiceConverter(choices);
    }
  }
}

function refuse(source: unknown, step: MappingStep, code: MessageCode, ...messageArguments: unknown[]): unknown {
  return isBlank(source) ? failAsMissing(source, step) : step.fail(code, ...messageArguments);
}

function convertString(source: unknown, step: MappingStep): unknown {
  if (typeof source === 'string') return source;
  return typeof source === 'number' ? String(source) : refuse(source, step, 1238108070);
}

function booleanOf(source: unknown): boolean | undefined {
  if (typeof source === 'boolean') return source;
  const isScalar = typeof source === 'string' || typeof source === 'number';
  return isScalar ? BOOLEANS.get(String(source).toLowerCase()) : undefined;
}

/** The values of an enum, a literal, or a union of those. */
function choicesOf(type: TypeFact): Choice[] | undefined {
  if (type.kind === 'literal') return [type.value];
  if (type.kind === 'enum') return Object.values(type.members);
  if (type.kind !== 'union') return undefined;
  const choices = type.members.map(choicesOf);
  return choices.every((values) => values !== undefined) ? choices.flat() : undefined;
}

function choiceConverter(choices: readonly Choice[]): Convert {
  const byText = new Map(choices.map((choice) => [String(choice), choice]));
  return (source, step) => {
    if (choices.includes(source as Choice)) return source;
    const choice = typeof source === 'string' || typeof source === 'number' ? byText.get(String(source)) : undefined;
    if (choice !== undefined) return choice;
    const flag = booleanOf(source);
    return flag !== undefined && choices.includes(flag) ? flag : refuse(source, step, 'notAChoice', choices.join(', '));
  };
}
