import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { linkCollection } from '../../../views/view-helpers/link/collection.ts';
import type { Kernel } from '../../kernel.ts';
import { uriBuilderFor } from '../routing.ts';

export function linkViewHelpers(kernel: Kernel): ViewHelperCollection {
  return linkCollection(uriBuilderFor(kernel));
}
