import type { Dictionary } from '../../common/plain-data.ts';
import type { ActionRequest } from '../../mvc/action-request.ts';
import type { View, ViewResolver } from '../../mvc/view.ts';
import type { Kernel } from '../kernel.ts';
import * as views from './views.ts';

interface ViewsWiring {
  viewResolver(kernel: Kernel): ViewResolver;
  templateViewFor(kernel: Kernel): (request: ActionRequest, options: Dictionary) => View;
}

export const { viewResolver, templateViewFor } = views as unknown as ViewsWiring;
