import type { MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { fluidError, type RenderContext } from '../../../fluid/index.ts';
import { ActionRequest } from '../../mvc/index.ts';
import { requestOf, type ViewHost } from '../view-context.ts';

/** The host of a widget's own template. */
export interface WidgetHost extends ViewHost {
  readonly widgetId: string;
  /** Renders the content of the widget's tag, in the template around it. */
  readonly renderContent: (locals?: Readonly<Dictionary>) => MaybePromise<unknown>;
}

export type WidgetRenderer = (host: WidgetHost, variables: Readonly<Dictionary>) => MaybePromise<string>;

/** The widget's request has Flow's names, so that entries of Views.yaml that were written for Flow find it. */
export function hostFor(controllerName: string, widgetId: string, context: RenderContext): WidgetHost {
  const parent = requestOf(context);
  const argumentNamespace = `--${widgetId}`;
  const request = new ActionRequest(parent, {
    packageKey: 'Neos.FluidAdaptor',
    subpackageKey: 'ViewHelpers\\Widget',
    controllerName,
    format: 'html',
    argumentNamespace,
    arguments: withoutTarget(parent.argument(argumentNamespace)),
  });
  return { request, widgetId, renderContent: (locals) => context.renderChildren(locals) };
}

export function widgetOf(context: RenderContext, viewHelperName: string): WidgetHost {
  const host = context.host as WidgetHost | ViewHost;
  if ('widgetId' in host) return host;
  throw fluidError('FLUID_INVALID_ARGUMENT', `${viewHelperName} works only in the template of a widget.`, {
    hint: 'Elsewhere, link with f:link.action or f:uri.action.',
  });
}

export function countOption(configuration: Readonly<Dictionary>, name: string): number {
  const count = Number(configuration[name]);
  if (Number.isSafeInteger(count) && count > 0) return count;
  throw fluidError('FLUID_INVALID_ARGUMENT', `The widget's ${name} must be a whole number from 1.`);
}

/** The client does not choose a widget's template. */
function withoutTarget(sent: unknown): Dictionary {
  const entries = typeof sent === 'object' && sent !== null ? Object.entries(sent) : [];
  return Object.fromEntries(entries.filter(([name]) => !name.startsWith('@')));
}
