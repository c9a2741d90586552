export { ActionRequest } from './action-request.ts';
export { ActionResolver, type ResolvedAction } from './actions/action-resolver.ts';
export {
  declaredSignatureOf,
  signatureOf,
  type ActionPrivilege,
  type ActionProtection,
  type ActionSignature,
} from './actions/action-signature.ts';
export { mainRequestOf } from './actions/main-request.ts';
export { REST_ENTRY } from './actions/rest-actions.ts';
export type { ControllerServices } from './controllers/action-context.ts';
export { ActionController } from './controllers/action-controller.ts';
export type { ActionDefinition } from './controllers/controller-catalog.ts';
export { RestController } from './controllers/rest-controller.ts';
export type { ActionGuard } from './dispatch/action-call.ts';
export { Dispatcher } from './dispatch/dispatcher.ts';
export { invalidArguments } from './dispatch/invalid-arguments.ts';
export type { RequestGuard } from './dispatch/request-guard.ts';
export { developmentPage } from './error-pages/development-page.ts';
export type { ErrorPagesOptions } from './error-pages/error-pages.ts';
export { translateError } from './error-translation.ts';
export { mvcError } from './errors.ts';
export { FlashMessageContainer, type FlashMessage } from './flash-message-container.ts';
export { mvcModule } from './module.ts';
export { actionResolver, controllerCatalog, dispatcher, flashMessageContainer, formats } from './services.ts';
export { PageRequest } from './submissions/page-request.ts';
export { referrerOf, requestFor } from './submissions/referrer.ts';
export type { View, ViewResolver } from './view.ts';
