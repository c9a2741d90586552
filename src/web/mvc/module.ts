import type { Module } from '../../core/kernel/index.ts';
import { requestRouting } from '../routing/index.ts';
import { actionProblems } from './actions/action-problems.ts';
import type { ActionProtection } from './actions/action-signature.ts';
import type { ActionDefinition } from './controllers/controller-catalog.ts';
import { DispatchMiddleware } from './dispatch/dispatch-middleware.ts';
import { Dispatcher } from './dispatch/dispatcher.ts';
import type { ErrorPagesOptions } from './error-pages/error-pages.ts';
import { FlashMessageContainer, FlashMessageMiddleware } from './flash-message-container.ts';
import {
  controllerCatalog,
  dispatcher,
  dispatcherSignals,
  errorPages,
  flashMessageContainer,
  formats,
} from './services.ts';
import type { ViewResolver } from './view.ts';

declare module '../../core/kernel/index.ts' {
  interface Contributions {
    actionProtection: (action: ActionDefinition) => ActionProtection;
    viewResolver: ViewResolver;
    errorTemplateRenderer: ErrorPagesOptions['renderTemplate'];
  }
}

export const mvcModule: Module = {
  name: 'mvc',
  needs: ['i18n', 'session', 'mapping', 'routing'],
  objects: {
    Dispatcher: { type: Dispatcher, create: dispatcher },
    FlashMessageContainer: { type: FlashMessageContainer, create: flashMessageContainer },
  },
  middleware: {
    FlashMessageMiddleware: (kernel) => new FlashMessageMiddleware(flashMessageContainer(kernel)),
    DispatchMiddleware: (kernel) => new DispatchMiddleware(dispatcher(kernel), formats(kernel), requestRouting(kernel)),
  },
  entryPointBases: () => ['ActionController'],
  errorRenderer: (kernel) => errorPages(kernel).respond.bind(errorPages(kernel)),
  prepare(kernel) {
    controllerCatalog(kernel);
    dispatcherSignals(kernel);
  },
  problems: actionProblems,
};
