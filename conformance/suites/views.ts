import { viewPlans } from '../../src/web/views/services.ts';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { mergeChain } from '../../src/web/views/view-configuration.ts';
import { withKernel } from '../application.ts';
import { actionRequestFor, type RequestCase } from '../requests.ts';
import type { Case } from '../suite.ts';

export function run(testCase: Case & { readonly request: RequestCase }): Promise<Dictionary> {
  return withKernel(testCase, (kernel) => ({
    value: mergeChain(viewPlans(kernel).planFor(actionRequestFor(testCase.request)).chain) ?? [],
  }));
}
