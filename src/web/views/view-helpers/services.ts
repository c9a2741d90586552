import { boundedMemo } from '../../../base/values/index.ts';
import type { ViewHelperCollection } from '../../../fluid/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { persistenceManager } from '../../../data/persistence/index.ts';
import { resourceManager } from '../../../data/resources/index.ts';
import { localeService, translator } from '../../i18n/index.ts';
import { uriBuilderFor } from '../../routing/index.ts';
import { flashMessageContainer } from '../../mvc/index.ts';
import { createFlashMessageViewHelpers } from './flash-messages.ts';
import { createFormatViewHelpers } from './format/format-view-helpers.ts';
import { createLinkViewHelpers } from './link/link-view-helpers.ts';
import { resourceUriViewHelper } from './uri/resource.ts';
import { createUriViewHelpers } from './uri/uri-view-helpers.ts';

const MAX_LOCALIZED_FILES = 5000;

/** Flow's ViewHelpers for flash messages, formats, links and URIs. */
export function standardViewHelpers(kernel: Kernel): ViewHelperCollection {
  return {
    ...createFlashMessageViewHelpers(flashMessageContainer(kernel)),
    ...createFormatViewHelpers({
      locales: localeService(kernel),
      translator: translator(kernel),
      identifierOf: (entity) => persistenceManager(kernel).identifierOf(entity),
      isProduction: kernel.isProduction,
    }),
    ...createLinkViewHelpers(uriBuilderFor(kernel)),
    ...createUriViewHelpers(uriBuilderFor(kernel)),
    'uri.resource': resourceUriViewHelper(resourceManager(kernel), localizer(kernel)),
  };
}

/** Production looks for the variants of a file once. */
function localizer(kernel: Kernel): (uri: string) => string {
  const locales = localeService(kernel);
  if (!kernel.isProduction) return (uri) => locales.localizedFile(uri);
  const remembered = boundedMemo(MAX_LOCALIZED_FILES, (key) => locales.localizedFile(key.slice(key.indexOf(' ') + 1)));
  return (uri) => remembered(`${locales.currentLocale} ${uri}`);
}
