import { defineViewHelper, fluidError, type ViewHelperInstance } from '../../../../fluid/index.ts';
import { isResourceUri } from '../../../../core/packages/index.ts';
import { PersistentResource, type ResourceManager } from '../../../../data/resources/index.ts';
import { requestOf } from '../../view-context.ts';

/** @param localized Gives the `resource://` URI of a file's variant for the current locale. */
export function resourceUriViewHelper(
  resources: ResourceManager,
  localized: (uri: string) => string,
): ViewHelperInstance {
  return defineViewHelper({
    description: 'The URI of a public file of a package, or of a stored resource.',
    arguments: {
      path: { type: 'string', description: 'Below Resources/Public, or a whole resource:// URI.' },
      package: { type: 'string', description: 'The package of the path. Defaults to that of the request.' },
      resource: { type: PersistentResource, description: 'A stored resource, in place of a path.' },
      localize: { type: 'boolean', default: true, description: 'Prefers Logo.de.png to Logo.png in German.' },
    },
    render({ path, package: packageKey, resource, localize }, context) {
      if (resource) return resources.getPublicPersistentResourceUri(resource);
      if (path === undefined) {
        throw fluidError('FLUID_INVALID_ARGUMENT', 'f:uri.resource got neither a path nor a resource.', {
          hint: 'If the resource may be missing, put the call inside an f:if.',
        });
      }
      const uri = isResourceUri(path)
        ? path
        : `resource://${packageKey || requestOf(context).packageKey}/Public/${path}`;
      return resources.getPublicPackageResourceUriByPath(localize ? localized(uri) : uri);
    },
  });
}
