import { defineErrors } from '../../base/errors/errors.ts';

export const packagesError = defineErrors({
  PACKAGE_MANIFEST_INVALID: { summary: 'A `package.json` or `composer.json` is malformed or has an invalid key.' },
  PACKAGE_DUPLICATE: { summary: 'Two packages have the same key.' },
  PACKAGE_CYCLE: { summary: 'Packages depend on each other in a circle.' },
  PACKAGE_UNKNOWN: { summary: 'No package has the given key.' },
});
