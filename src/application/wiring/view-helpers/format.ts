import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { formatCollection } from '../../../views/view-helpers/format/collection.ts';
import type { Kernel } from '../../kernel.ts';
import { localeService, translator } from '../i18n.ts';
import { persistenceManager } from '../persistence.ts';

export function formatViewHelpers(kernel: Kernel): ViewHelperCollection {
  return formatCollection({
    locales: localeService(kernel),
    translator: translator(kernel),
    identifierOf: (entity) => persistenceManager(kernel).identifierOf(entity),
  });
}
