import { defineErrors } from '../../base/errors/index.ts';

export const resourcesError = defineErrors({
  RESOURCE_NOT_PUBLIC: { summary: 'A URI was asked for a private file, or for a collection without a target.' },
  RESOURCE_READ_ONLY: { summary: 'A stored resource was to be changed through its hash.' },
  RESOURCE_CONFIGURATION: { summary: 'A resource collection, storage or target is unknown or misconfigured.' },
  RESOURCE_STORAGE_UNAVAILABLE: { summary: "A storage or target can't be reached or written to.", status: 503 },
});
