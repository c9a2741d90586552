import type { ViewHelperCollection } from '../../fluid/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import { securityHeaders } from '../../http/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import { localeService, translator } from '../i18n/index.ts';
import { formSignatures, uploadConverter } from '../mapping/index.ts';
import { uriBuilderFor } from '../routing/index.ts';
import { requestGuard, securityContext } from '../security/index.ts';
import { createFormViewHelpers } from './form-view-helpers.ts';

export function formViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createFormViewHelpers({
    uriBuilderFor: uriBuilderFor(kernel),
    signatures: formSignatures(kernel),
    uploads: uploadConverter(kernel),
    persistence: persistenceManager(kernel),
    translator: translator(kernel),
    locale: () => localeService(kernel).currentLocale,
    csrfToken: () => securityContext(kernel).csrfToken,
    hasContentSecurityPolicy: () => securityHeaders(kernel).hasPolicy,
    accountTag: () => requestGuard(kernel).accountTag(),
  });
}
