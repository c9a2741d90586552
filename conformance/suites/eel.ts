import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { EelContext, evaluate, standardHelpers } from '../../src/eel.ts';
import { asMap, withDates, type Case } from '../suite.ts';

interface EelCase extends Omit<Case, 'context'> {
  readonly expression: string;
  readonly context?: Dictionary | [];
}

export function run({ expression, context }: EelCase): Dictionary {
  return { value: evaluate(expression, new EelContext({ ...standardHelpers, ...withDates(asMap(context)) })) };
}
