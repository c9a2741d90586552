import type { Wiring } from '../kernel.ts';
import { flashMessageViewHelpers } from './view-helpers/flash-messages.ts';
import { formViewHelpers } from './view-helpers/form.ts';
import { formatViewHelpers } from './view-helpers/format.ts';
import { linkViewHelpers } from './view-helpers/link.ts';
import { uriViewHelpers } from './view-helpers/uri.ts';

export const viewHelpersWiring: Wiring = {
  viewHelpers: (kernel) => ({
    ...flashMessageViewHelpers(kernel),
    ...formViewHelpers(kernel),
    ...formatViewHelpers(kernel),
    ...linkViewHelpers(kernel),
    ...uriViewHelpers(kernel),
  }),
};
