import type { RenderContext } from '../../fluid/index.ts';
import type { ActionRequest } from '../mvc/index.ts';

/** What a view passes to the engine as the host of a render. */
export interface ViewHost {
  readonly request: ActionRequest;
}

/** The request that a ViewHelper is rendering for. */
export function requestOf(context: RenderContext): ActionRequest {
  return (context.host as ViewHost).request;
}
