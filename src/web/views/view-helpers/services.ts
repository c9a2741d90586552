import type { Wiring } from '../../../core/kernel/kernel.ts';
import { flashMessageViewHelpers } from './wire-flash.ts';
import { formViewHelpers } from '../../forms/services.ts';
import { formatViewHelpers } from './wire-format.ts';
import { linkViewHelpers } from './wire-link.ts';
import { uriViewHelpers } from './wire-uri.ts';

export const viewHelpersWiring: Wiring = {
  viewHelpers: (kernel) => ({
    ...flashMessageViewHelpers(kernel),
    ...formViewHelpers(kernel),
    ...formatViewHelpers(kernel),
    ...linkViewHelpers(kernel),
    ...uriViewHelpers(kernel),
  }),
};
