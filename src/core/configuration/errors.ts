import { defineErrors } from '../../base/errors/index.ts';

export const configurationError = defineErrors({
  CONFIGURATION_CONTEXT_INVALID: { summary: 'The context does not start with Development, Production or Testing.' },
  CONFIGURATION_TYPE_INVALID: { summary: 'A configuration type is not registered, or is registered wrongly.' },
  CONFIGURATION_SYNTAX: { summary: 'A configuration file is not valid YAML.' },
  CONFIGURATION_TOO_COMPLEX: { summary: 'A configuration file nests too deeply, or its aliases expand too far.' },
  CONFIGURATION_FILE_EXTENSION: { summary: 'A configuration file ends in `.yml` instead of `.yaml`.' },
  CONFIGURATION_FILE_IGNORED: { summary: 'A configuration file holds a single value instead of a map or list.' },
  CONFIGURATION_ROUTES_INVALID: { summary: 'A route list or its `subRoutes` cannot be put together.' },
  CONFIGURATION_CONSTANT_UNKNOWN: { summary: 'A `%PLACEHOLDER%` names no constant, and so stays as text.' },
  CONFIGURATION_SCHEMA_INVALID: { summary: 'The JSON Schema that a package ships for its settings is malformed.' },
  CONFIGURATION_SETTING_INVALID: { summary: 'A setting does not fit the JSON Schema of its package.' },
});
