import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { createFlashMessageViewHelpers } from '../../../views/view-helpers/flash-messages/collection.ts';
import type { Kernel } from '../../kernel.ts';
import { flashMessageContainer } from '../flash-messages.ts';

export function flashMessageViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createFlashMessageViewHelpers(flashMessageContainer(kernel));
}
