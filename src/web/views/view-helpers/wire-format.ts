import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { createFormatViewHelpers } from './format/format-view-helpers.ts';
import type { Kernel } from '../../../core/kernel/kernel.ts';
import { localeService, translator } from '../../i18n/services.ts';
import { persistenceManager } from '../../../data/persistence/services.ts';

export function formatViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createFormatViewHelpers({
    locales: localeService(kernel),
    translator: translator(kernel),
    identifierOf: (entity) => persistenceManager(kernel).identifierOf(entity),
  });
}
