import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { createLinkViewHelpers } from './link/link-view-helpers.ts';
import type { Kernel } from '../../../core/kernel/kernel.ts';
import { uriBuilderFor } from '../../routing/services.ts';

export function linkViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createLinkViewHelpers(uriBuilderFor(kernel));
}
