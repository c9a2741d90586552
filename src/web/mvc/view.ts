import type { MaybePromise } from '../../base/async/index.ts';
import type { Class, Dictionary } from '../../base/values/index.ts';
import type { ActionRequest } from './action-request.ts';

/** Turns the variables that an action assigns into the body of its response. Each request gets its own. */
export interface View {
  /** The `Content-Type` of what it renders. Defaults to that of the request's format. */
  readonly mediaType?: string | undefined;
  assign(name: string, value: unknown): this;
  assignMultiple(values: Readonly<Dictionary>): this;
  render(): MaybePromise<string>;
}

/**
 * Makes the view for a request. `preferred` is the class or object name that the controller asks for in this format;
 * a `viewObjectName` in Views.yaml wins over it.
 */
export type ViewResolver = (request: ActionRequest, preferred: Class<View> | string | undefined) => View;
