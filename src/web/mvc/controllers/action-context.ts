import type { MaybePromise } from '../../../base/async/index.ts';
import type { Class } from '../../../base/values/index.ts';
import type { HttpResponse } from '../../../http/index.ts';
import type { Translator } from '../../i18n/index.ts';
import type { FormSignatures, MappingConfiguration } from '../../mapping/index.ts';
import type { UriBuilder } from '../../routing/index.ts';
import type { ActionRequest } from '../action-request.ts';
import type { FlashMessageContainer } from '../flash-message-container.ts';
import type { FormSubmissions } from '../submissions/form-submissions.ts';
import type { View, ViewResolver } from '../view.ts';

/** What controllers use without having it injected. */
export interface ControllerServices {
  readonly resolveView: ViewResolver;
  readonly uriBuilderFor: (request: ActionRequest) => UriBuilder;
  readonly flashMessages: FlashMessageContainer;
  readonly signatures: FormSignatures;
  readonly submissions: FormSubmissions;
  readonly translator: Translator;
}

/** What a controller and the dispatcher share while one action runs. */
export class ActionContext {
  view: View | undefined = undefined;
  mapping: MappingConfiguration | undefined = undefined;
  /** The last redirect or forward. It counts even if the action does not return it, as code from Flow expects. */
  outcome: MaybePromise<HttpResponse> | ActionRequest | undefined = undefined;

  constructor(
    readonly request: ActionRequest,
    readonly response: HttpResponse,
    readonly services: ControllerServices,
  ) {}
}

export type ViewName = Class<View> | string;
