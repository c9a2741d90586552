export { ActionRequest } from './action-request.ts';
export { ActionContext, type ControllerServices } from './controllers/action-context.ts';
export { ActionController } from './controllers/action-controller.ts';
export {
  actionOf,
  ControllerCatalog,
  type ActionDefinition,
  type ControllerAddress,
} from './controllers/controller-catalog.ts';
export { RESOURCE_ACTIONS, RestController } from './controllers/rest-controller.ts';
export type { ActionGuard } from './dispatch/action-call.ts';
export { Dispatcher } from './dispatch/dispatcher.ts';
export { developmentPage } from './error-pages/development-page.ts';
export type { ErrorPagesOptions } from './error-pages/error-pages.ts';
export { translateError } from './error-translation.ts';
export { mvcError } from './errors.ts';
export { FlashMessageContainer, type FlashMessage } from './flash-message-container.ts';
export { mvcModule } from './module.ts';
export { referrerOf, requestFor } from './referrer.ts';
export { controllerCatalog, dispatcher, flashMessageContainer, formats } from './services.ts';
export type { View, ViewResolver } from './view.ts';
