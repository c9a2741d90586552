import { defineErrors } from '../../base/errors/index.ts';

export const reflectionError = defineErrors({
  CLASS_SYNTAX: {
    summary: 'A file under `Classes/`, or one that it imports, has a syntax error or misuses a decorator.',
  },
  CLASS_LOAD_FAILED: { summary: 'A file under `Classes/` imports something that is not there, or threw when it ran.' },
  IMPORT_UNRESOLVED: { summary: 'An import leads to no file, so the types that it names are not known.' },
  BUILD_STALE: { summary: 'The classes have changed since `millrace build`, so Production loads them from source.' },
  BUILD_FAILED: { summary: 'The classes could not be compiled into `Build/`.' },
});
