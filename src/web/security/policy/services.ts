import { canonicalObjectName, type Dictionary } from '../../../base/values/index.ts';
import { service } from '../../../core/kernel/index.ts';
import { configurationManager, partClasses, setting } from '../../../core/configuration/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { globalObjectOf } from '../../../core/aop/index.ts';
import { persistenceManager, type EntityModel } from '../../../data/persistence/index.ts';
import { securityError } from '../errors.ts';
import { SecurityContext } from '../security-context.ts';
import { securitySetting } from '../security-settings.ts';
import { EntityPrivileges } from './entity-privileges.ts';
import { PolicyService } from './policy-service.ts';
import { PrivilegeManager, type PrivilegeType } from './privilege-manager.ts';

export const policyService = service((kernel) => {
  const configuration = configurationManager(kernel);
  return new PolicyService({
    configuration: configuration.getConfiguration<Dictionary>('Policy'),
    attempt: kernel.attempt,
    originOf: (path) => configuration.originOf('Policy', path),
    partClasses: partClasses(kernel),
  });
});

export const securityContext = service((kernel) => new SecurityContext(policyService(kernel)));

export const privilegeManager = service(
  (kernel) =>
    new PrivilegeManager({
      policy: policyService(kernel),
      context: securityContext(kernel),
      allowsAbstention: securitySetting(kernel, 'authorization', 'allowAccessIfAllVotersAbstain') === true,
      typeOf: (type) => ({
        instance: objectManager(kernel).get(type) as PrivilegeType,
        name: typeof type === 'string' ? canonicalObjectName(type) : reflection(kernel).nameOf(type)!,
      }),
    }),
);

export const entityPrivileges = service((kernel) => {
  const source = { objects: objectManager(kernel), setting: (path: string) => setting(kernel, path) };
  const getters = new Map<string, (() => unknown) | undefined>();
  const globalObject = (name: string): (() => unknown) | undefined => {
    if (!getters.has(name)) getters.set(name, globalObjectOf(source, name, securityError.bind(null, 'POLICY_INVALID')));
    return getters.get(name);
  };
  return new EntityPrivileges({
    policy: policyService(kernel),
    context: securityContext(kernel),
    attempt: kernel.attempt,
    globalObject,
    modelsOf: (name) =>
      [
        name,
        ...reflection(kernel)
          .implementationsOf(name)
          .map(({ objectName }) => objectName),
      ].flatMap(
        (objectName) =>
          (persistenceManager(kernel).entityType(objectName) as EntityModel | undefined)?.concreteModels ?? [],
      ),
  });
});
