import { andThen, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { HttpResponse, noteRefusal } from '../../../http/index.ts';
import type { ArgumentBinder, BoundArguments } from '../../mapping/index.ts';
import { ActionRequest } from '../action-request.ts';
import type { ActionContext } from '../controllers/action-context.ts';
import type { ActionController } from '../controllers/action-controller.ts';
import type { ActionDefinition } from '../controllers/controller-catalog.ts';
import { translateErrors } from '../error-translation.ts';
import { describeBody, needsView, renderView, responseFor } from './action-result.ts';

/** Checks an action that is about to run, after a forward and in a sub-request too. It refuses by throwing. */
export interface ActionGuard {
  /** Runs before the controller's `initialize…Action` methods and before any argument is looked at. */
  readonly beforeMapping: () => void;
  /** Runs before the input changes a stored entity among the arguments. */
  readonly beforeChanges?:
    ((controller: ActionController, values: readonly unknown[]) => MaybePromise<void>) | undefined;
}

/** A response, or the request to which the action forwards. */
export type ActionOutcome = MaybePromise<HttpResponse | ActionRequest>;

/** The steps of one action: guard, initialize, map, call, render. */
export class ActionCall {
  constructor(
    private readonly controller: ActionController,
    private readonly action: ActionDefinition,
    private readonly context: ActionContext,
    private readonly binder: ArgumentBinder,
    private readonly guard: ActionGuard | undefined,
    private readonly contentType: string,
  ) {}

  run(): ActionOutcome {
    this.guard?.beforeMapping();
    return this.#initialize(0);
  }

  #initialize(index: number): ActionOutcome {
    const name = this.action.initializers[index];
    if (name === undefined) return andThen(this.#bind(), (bound) => this.#callAction(bound));
    return andThen(this.#call(name, []), (returned) => {
      // What a last statement such as `this.mapping('post').allowProperties()` gives is no answer.
      const isAnswer = typeof returned === 'string' || returned instanceof HttpResponse;
      const result = isAnswer ? returned : this.context.outcome;
      return result === undefined ? this.#initialize(index + 1) : andThen(result, (value) => this.#conclude(value));
    });
  }

  #bind(): MaybePromise<BoundArguments> {
    const { request, services } = this.context;
    const accepting = services.submissions.accept(request, this.action.method);
    return accepting ? accepting.then(() => this.#map()) : this.#map();
  }

  #map(): MaybePromise<BoundArguments> {
    const { request, mapping } = this.context;
    const beforeChanges = this.guard?.beforeChanges;
    return this.binder.bind({
      arguments: request.arguments,
      trustedFields: request.trustedFields,
      configuration: mapping,
      body: request.httpRequest.parsedBody,
      beforeChanges: beforeChanges && ((values) => beforeChanges(this.controller, values)),
    });
  }

  #callAction({ values, results }: BoundArguments): ActionOutcome {
    const { request, services } = this.context;
    if (results === undefined) return this.#concludeWhenReady(this.#call(this.action.method.name, values));
    noteRefusal();
    translateErrors(results, request.packageKey, services.translator);
    return this.#concludeWhenReady(this.#call('errorAction', [results]));
  }

  /** Waits for what the action returned, or else for its redirect. */
  #concludeWhenReady(returned: unknown): ActionOutcome {
    const result = returned ?? this.context.outcome;
    if (!isThenable(result)) return this.#conclude(result);
    return Promise.resolve(result).then((value) => this.#concludeWhenReady(value));
  }

  #call(methodName: string, values: unknown[]): unknown {
    const methods = this.controller as unknown as Dictionary<(...values: unknown[]) => unknown>;
    return methods[methodName]!(...values);
  }

  #conclude(result: unknown): ActionOutcome {
    const { context, contentType } = this;
    if (result instanceof ActionRequest) return result;
    if (result !== undefined && result !== context.view) return responseFor(result, context, contentType, this.action);
    if (!needsView(context.response)) {
      if (context.response.body !== undefined) describeBody(context.response, contentType);
      return context.response;
    }
    return renderView(this.controller['view'], context, contentType);
  }
}
