import { accountFactory } from '../../src/web/security/services.ts';
import { securityContext } from '../../src/web/security/policy/services.ts';
import { reflection } from '../../src/core/reflection/services.ts';
import { MillraceError } from '../../src/base/errors/errors.ts';
import { mergeDeep, type Dictionary } from '../../src/base/values/plain-data.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { bootKernel } from '../../src/application/boot.ts';
import { createProject } from '../../test/support/project.ts';
import { classFilesOf, readClassUniverse } from '../pointcut-classes.ts';
import { asMap, type Case, type CaseSource } from '../suite.ts';

interface PolicyCase extends Case {
  readonly roles: readonly string[] | null;
  readonly call: { readonly class: string; readonly method: string; readonly arguments?: Dictionary | [] };
}

const REFUSALS = ['AUTHENTICATION_REQUIRED', 'ACCESS_DENIED'];

export async function run(
  { files, packages, context = 'Development', roles, call }: PolicyCase,
  { directory }: CaseSource,
): Promise<Dictionary> {
  const universe = readClassUniverse(directory);
  const rootPath = createProject({ ...classFilesOf(universe), ...asMap(files) }, packages ?? universe.packages);
  const quickHashes = { security: { cryptography: { BCryptHashingStrategy: { cost: 4 } } } };
  const settings = mergeDeep(universe.settings, { Neos: { Flow: quickHashes } });
  const kernel = await bootKernel({ rootPath, context, settings, env: {} });
  try {
    const account = roles && (await accountFactory(kernel).createAccountWithPassword('case', 'password', roles));
    const target = Reflect.construct(reflection(kernel).classOf(call.class)!, []) as Dictionary<Function>;
    const values = reflection(kernel)
      .methodOf(call.class, call.method)!
      .parameters.map(({ name }) => asMap(call.arguments)[name]);
    await runInExecution(() => {
      securityContext(kernel).identify(new Map(account ? [['DefaultProvider', account]] : []));
      return target[call.method]!(...values);
    });
    return { granted: true };
  } catch (error) {
    if (error instanceof MillraceError && REFUSALS.includes(error.code)) return { granted: false };
    throw error;
  } finally {
    await kernel.shutdown();
  }
}
