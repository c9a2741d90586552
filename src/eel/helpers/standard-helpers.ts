import type { EelHelper } from '../context.ts';
import { arrayHelper } from './array.ts';
import { dateHelper } from './date.ts';
import { jsonHelper } from './json.ts';
import { mathHelper } from './math.ts';
import { stringHelper } from './string.ts';
import { typeHelper } from './type.ts';

/** Flow's helpers, to be spread into the variables of a context. */
export const standardHelpers: Readonly<Record<'String' | 'Array' | 'Math' | 'Date' | 'Json' | 'Type', EelHelper>> =
  Object.freeze({
    String: stringHelper,
    Array: arrayHelper,
    Math: mathHelper,
    Date: dateHelper,
    Json: jsonHelper,
    Type: typeHelper,
  });
