import type { MaybePromise } from '../../../base/async/index.ts';
import type { ActionRequest } from '../action-request.ts';

/** What security does about the ways to an action that its middleware does not see. It refuses by throwing. */
export interface RequestGuard {
  /** For a forward or a sub-request. */
  checkInner(request: ActionRequest): MaybePromise<void>;
  /** Finds out who the visitor is to the page of a failed form, and runs the firewall for it. */
  checkPage(request: ActionRequest): Promise<void>;
  /** Stands for the account that is logged in, and tells nothing about it. */
  accountTag(): string | undefined;
  isLoggedInAs(accountTag: string): Promise<boolean>;
}

declare module '../../../core/kernel/index.ts' {
  interface Contributions {
    requestGuard: RequestGuard;
  }
}
