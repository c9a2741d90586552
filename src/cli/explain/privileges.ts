import type { Kernel } from '../../application/kernel.ts';
import type { SourceLocation } from '../../common/errors.ts';

export interface ExplainedPrivilege extends SourceLocation {
  readonly privilegeTarget: string;
  readonly matcher: string;
  readonly isConditional: boolean;
  readonly grantedTo: readonly string[];
  readonly deniedTo: readonly string[];
}

export function explainPrivileges(_kernel: Kernel, _className: string, _methodName: string): ExplainedPrivilege[] {
  return [];
}
