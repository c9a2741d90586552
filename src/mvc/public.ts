export { ActionController, type RedirectOptions } from './action-controller.ts';
export { ActionRequest, type ActionRequestOptions } from './action-request.ts';
export { Dispatcher } from './dispatcher.ts';
export {
  FlashMessageContainer,
  type FlashMessage,
  type FlashMessageOptions,
  type FlashSeverity,
} from './flash-message-container.ts';
export type { ActionTarget } from './forwarding.ts';
export { RestController } from './rest-controller.ts';
export type { View } from './view.ts';
