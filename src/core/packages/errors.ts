import { defineErrors } from '../../base/errors/index.ts';

export const packagesError = defineErrors({
  PACKAGE_MANIFEST_INVALID: { summary: 'A `package.json` or `composer.json` is malformed or has an invalid key.' },
  PACKAGE_DUPLICATE: { summary: 'Two packages have the same key.' },
  PACKAGE_CYCLE: { summary: 'Packages depend on each other in a circle.' },
  PACKAGE_UNKNOWN: { summary: 'No package has the given key.' },
  RESOURCE_PATH_INVALID: { summary: "A `resource://` path is malformed or leads out of its package's `Resources`." },
  RESOURCE_PACKAGE_UNKNOWN: { summary: 'A `resource://` path names a package that is not installed.' },
  RESOURCE_MISSING: { summary: 'The content of a stored resource is not in its storage.' },
});
