import type { ViewHelperCollection } from '../../fluid/view-helper.ts';
import { createFormViewHelpers } from './form-view-helpers.ts';
import type { Kernel } from '../../core/kernel/kernel.ts';
import { translator } from '../i18n/services.ts';
import { formSignatures, uploadConverter } from '../mapping/services.ts';
import { persistenceManager } from '../../data/persistence/services.ts';
import { securityContext } from '../security/policy/services.ts';
import { uriBuilderFor } from '../routing/services.ts';

export function formViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createFormViewHelpers({
    uriBuilderFor: uriBuilderFor(kernel),
    signatures: formSignatures(kernel),
    uploads: uploadConverter(kernel),
    persistence: persistenceManager(kernel),
    translator: translator(kernel),
    csrfToken: () => securityContext(kernel).csrfToken,
  });
}
