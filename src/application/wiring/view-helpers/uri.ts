import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { uriCollection } from '../../../views/view-helpers/uri/collection.ts';
import type { Kernel } from '../../kernel.ts';
import { uriBuilderFor } from '../routing.ts';

export function uriViewHelpers(kernel: Kernel): ViewHelperCollection {
  return uriCollection(uriBuilderFor(kernel));
}
