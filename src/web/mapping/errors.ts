import { defineErrors } from '../../base/errors/index.ts';

export const mappingError = defineErrors({
  MAPPING_ARGUMENT_MISSING: { summary: 'A request lacks an argument that its action requires.', status: 400 },
  MAPPING_NOT_ALLOWED: {
    summary: 'Input sets a property, or creates or changes an object, that neither a form nor the controller allows.',
    status: 400,
  },
  MAPPING_INPUT_INVALID: {
    summary: 'Input names an unknown property or type, is nested too deeply, or cannot be converted.',
    status: 400,
  },
  MAPPING_TARGET_NOT_FOUND: { summary: 'No entity has the identity that the input names.', status: 404 },
  MAPPING_TYPE_UNSUPPORTED: { summary: 'No converter exists for the declared type of an argument or property.' },
  MAPPING_CONVERTER_INVALID: { summary: 'A class marked with `@typeConverter` has no `convert` method.' },
});
