import { defineErrors } from '../../base/errors/index.ts';

export const objectsError = defineErrors({
  OBJECT_UNKNOWN: { summary: 'No class, interface or entry of Objects.yaml has this name.' },
  OBJECT_MISSING_DEPENDENCY: { summary: 'Nothing can be injected for a parameter or field.' },
  OBJECT_AMBIGUOUS: { summary: 'An interface has several implementations, and Objects.yaml names none of them.' },
  OBJECT_CIRCULAR: { summary: 'Objects need each other before any of them can be created.' },
  OBJECT_CONFIGURATION: { summary: 'An entry of Objects.yaml or a decorator for injection is invalid.' },
  OBJECT_NOT_READY: {
    summary: 'An object from an asynchronous factory was asked for before the factory had answered.',
  },
});
