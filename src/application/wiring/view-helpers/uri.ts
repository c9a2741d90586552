import { boundedMemo } from '../../../common/bounded-memo.ts';
import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { uriCollection } from '../../../views/view-helpers/uri/collection.ts';
import { resourceUriViewHelper } from '../../../views/view-helpers/uri/resource.ts';
import type { Kernel } from '../../kernel.ts';
import { localeService } from '../i18n.ts';
import { resourceManager } from '../resources.ts';
import { uriBuilderFor } from '../routing.ts';

const MAX_LOCALIZED_FILES = 5000;

export function uriViewHelpers(kernel: Kernel): ViewHelperCollection {
  return {
    ...uriCollection(uriBuilderFor(kernel)),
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
