import { setting } from '../../../../core/configuration/index.ts';
import { checkError } from '../errors.ts';
import type { Project } from '../project.ts';
import { exposedFields } from './exposed-fields.ts';
import { unsafeSettings } from './unsafe-settings.ts';

/** Warns of what works, but leaves Production less safe than it could be. */
export function checkDeployment({ kernel, findings }: Project): void {
  const accepted = [setting(kernel, 'Neos.Flow.security.acceptedRisks')].flat();
  for (const { name, reason, ...details } of [...unsafeSettings(kernel), ...exposedFields(kernel)]) {
    if (!accepted.includes(name)) findings.add('warning', checkError('CHECK_DEPLOYMENT_UNSAFE', reason, details));
  }
}
