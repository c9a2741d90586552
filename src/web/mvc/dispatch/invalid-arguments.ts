import { isPlainObject } from '../../../base/values/index.ts';
import { escapedLengthOf, shortened } from '../../../base/text/index.ts';
import { limitHint } from '../../../http/index.ts';
import type { ValidationResult } from '../../validation/index.ts';
import type { ActionRequest } from '../action-request.ts';
import type { ActionContext } from '../controllers/action-context.ts';
import { mvcError } from '../errors.ts';
import { prefersJson } from '../formats.ts';
import { requestFor } from '../submissions/referrer.ts';

const MAX_ERRORS_IN_MESSAGE = 10;

/** The request that shows the form again. Without a form, or for a JSON client, it throws a 400 with the errors. */
export function answerInvalidArguments(context: ActionContext, results: ValidationResult): ActionRequest {
  const { request, response, services } = context;
  const token = request.internalArguments.__referrer;
  const referrer = token === undefined ? undefined : services.signatures.decodeReferrer(token);
  if (referrer === undefined || prefersJson(request.httpRequest)) throw invalidArguments(results);
  // Escaping makes a body of quotation marks six times as large, and the page is held in memory more than once.
  if (shownLengthOf(request.arguments) > request.httpRequest.limits.bodySize) throw invalidArguments(results);

  const form = requestFor(referrer, request);
  form.submittedValidationResults = results;
  response.status = 400;
  return form;
}

function shownLengthOf(value: unknown): number {
  if (typeof value === 'string') return escapedLengthOf(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return 0;
  return Object.values(value).reduce<number>((sum, item) => sum + shownLengthOf(item), 0);
}

export function invalidArguments(results: ValidationResult): Error {
  const all = Object.entries(results.flattenedErrors).flatMap(([path, errors]) =>
    errors.map(({ message }) => ({ path, message })),
  );
  const lines = all
    .slice(0, MAX_ERRORS_IN_MESSAGE)
    .map(({ path, message }) => `The argument "${shortened(path, 100)}" is invalid: ${shortened(message, 500)}`);
  if (all.length > lines.length) lines.push(`There are ${all.length - lines.length} more errors.`);
  if (results.isCutShort) lines.push('With so many errors, the rest of the input was not checked.');
  const hint = results.isCutShort ? limitHint('errors') : undefined;
  return Object.assign(mvcError('MVC_ARGUMENT_INVALID', lines.join('\n'), { hint }), { results });
}
