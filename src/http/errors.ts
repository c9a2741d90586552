import { defineErrors } from '../base/errors/index.ts';

export const httpError = defineErrors({
  HTTP_BAD_TARGET: { summary: 'The request target is neither a path nor an absolute URI.', status: 400 },
  HTTP_OUTSIDE_BASE_PATH: {
    summary: 'The path is not below the one at which the application is mounted.',
    status: 404,
  },
  HTTP_BAD_HOST: { summary: 'The host of a request is malformed or not among the trusted hosts.', status: 400 },
  HTTP_BAD_METHOD: { summary: 'A method override names a method that cannot stand in for POST.', status: 400 },
  HTTP_BODY_MALFORMED: { summary: 'A JSON or multipart body cannot be read.', status: 400 },
  HTTP_BODY_INCOMPLETE: { summary: 'The client went away before it had sent the whole body.', status: 400 },
  HTTP_BODY_STALLED: { summary: 'The client stopped sending the body.', status: 408 },
  HTTP_BODY_TOO_LARGE: { summary: 'A body, an upload or the number of uploads is past its limit.', status: 413 },
  HTTP_BODY_UNSUPPORTED: { summary: 'A body has a charset or content encoding that is not supported.', status: 415 },
  HTTP_FIELD_LIMIT: {
    summary: 'The number of fields, their nesting, the length of a key or an array index is past its limit.',
    status: 400,
  },
  HTTP_STATUS: { summary: 'The application ended a request with an error status of its choice.' },
  HTTP_HEADER_INVALID: { summary: 'A response header or cookie has a name or value that HTTP does not allow.' },
  HTTP_MIDDLEWARE_INVALID: { summary: 'A configured middleware is not one, or the chain gave no response.' },
  HTTP_SETTING_INVALID: { summary: 'A setting under `Neos.Flow.http` has a value that cannot be used.' },
  HTTP_LISTEN_FAILED: { summary: 'The server cannot listen on its address.' },
  HTTP_TIMEOUT: { summary: 'The application did not answer a request in time.', status: 503 },
  HTTP_UPLOAD_UNWRITABLE: { summary: 'An upload cannot be written to its temporary file.', status: 503 },
});
