import { boundedMemo } from '../../../base/values/bounded-memo.ts';
import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { createUriViewHelpers } from './uri/uri-view-helpers.ts';
import { resourceUriViewHelper } from './uri/resource.ts';
import type { Kernel } from '../../../core/kernel/kernel.ts';
import { localeService } from '../../i18n/services.ts';
import { resourceManager } from '../../../data/resources/services.ts';
import { uriBuilderFor } from '../../routing/services.ts';

const MAX_LOCALIZED_FILES = 5000;

export function uriViewHelpers(kernel: Kernel): ViewHelperCollection {
  return {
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
