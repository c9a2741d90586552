import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { createFlashMessageViewHelpers } from './flash-messages.ts';
import type { Kernel } from '../../../core/kernel/kernel.ts';
import { flashMessageContainer } from '../../mvc/flash-services.ts';

export function flashMessageViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createFlashMessageViewHelpers(flashMessageContainer(kernel));
}
