import { contained, type MillraceError, type Problem } from '../../../base/errors/index.ts';
import { securityError } from '../errors.ts';
import type { MissingProperty } from './condition-paths.ts';
import type { Privilege } from './role.ts';

/** A matcher that can be read, but does not do what it seems to. The reason goes on from "The matcher of …". */
export function gapIn({ target }: Privilege, reason: string, hint?: string): MillraceError {
  return securityError('POLICY_INVALID', `The matcher of "${target.identifier}" ${reason}`, {
    ...target.location,
    subject: { kind: 'privilegeTarget', name: target.identifier },
    hint,
  });
}

export function missingPropertyIn(privilege: Privilege, { name, owner, hint }: MissingProperty): Problem {
  return contained(gapIn(privilege, `names the property "${name}", which ${owner} does not have.`, hint));
}
