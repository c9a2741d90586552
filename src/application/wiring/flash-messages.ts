import { FlashMessageContainer } from '../../mvc/flash-message-container.ts';
import { service } from '../kernel.ts';
import { session } from './session.ts';

export const flashMessageContainer = service((kernel) => new FlashMessageContainer(session(kernel)));
