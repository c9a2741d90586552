import type { ViewHelperCollection } from '../../../fluid/view-helper.ts';
import { formCollection } from '../../../views/view-helpers/form/collection.ts';
import type { Kernel } from '../../kernel.ts';
import { translator } from '../i18n.ts';
import { formSignatures, uploadConverter } from '../mapping.ts';
import { persistenceManager } from '../persistence.ts';
import { securityContext } from '../policy.ts';
import { uriBuilderFor } from '../routing.ts';

export function formViewHelpers(kernel: Kernel): ViewHelperCollection {
  return formCollection({
    uriBuilderFor: uriBuilderFor(kernel),
    signatures: formSignatures(kernel),
    uploads: uploadConverter(kernel),
    persistence: persistenceManager(kernel),
    translator: translator(kernel),
    csrfToken: () => securityContext(kernel).csrfToken,
  });
}
