import { FlashMessageContainer } from './flash-message-container.ts';
import { service } from '../../core/kernel/kernel.ts';
import { session } from '../session/services.ts';

export const flashMessageContainer = service((kernel) => new FlashMessageContainer(session(kernel)));
