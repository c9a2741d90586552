import type { ErrorSubject, SourceLocation } from '../../../../base/errors/index.ts';

export interface Risk extends SourceLocation {
  /** Of the setting or action, as `Neos.Flow.security.acceptedRisks` lists it. */
  readonly name: string;
  readonly reason: string;
  readonly hint: string;
  readonly subject?: ErrorSubject;
}
