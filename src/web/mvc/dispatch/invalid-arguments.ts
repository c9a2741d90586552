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

  const form = requestFor(referrer, request);
  form.submittedValidationResults = results;
  response.status = 400;
  return form;
}

export function invalidArguments(results: ValidationResult): Error {
  const lines = Object.entries(results.flattenedErrors).flatMap(([path, errors]) =>
    errors.map(({ message }) => `The argument "${path}" is invalid: ${message}`),
  );
  const omitted = lines.splice(MAX_ERRORS_IN_MESSAGE).length;
  if (omitted > 0) lines.push(`There are ${omitted} more errors.`);
  return Object.assign(mvcError('MVC_ARGUMENT_INVALID', lines.join('\n')), { results });
}
