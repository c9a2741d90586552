import { canonicalObjectName, type Dictionary } from '../../../base/values/index.ts';
import { service } from '../../../core/kernel/index.ts';
import { configurationManager, partClasses, setting } from '../../../core/configuration/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { globalObjectOf, type GlobalObject } from '../../../core/aop/index.ts';
import { persistenceManager, type EntityModel } from '../../../data/persistence/index.ts';
import { securityError } from '../errors.ts';
import { SecurityContext } from '../security-context.ts';
import { securitySetting } from '../security-settings.ts';
import { ConditionPaths } from './condition-paths.ts';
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

/** Gives an object of `Neos.Flow.aop.globalObjects`, if there is one of that name. */
export const globalObjects = service((kernel) => {
  const source = { objects: objectManager(kernel), setting: (path: string) => setting(kernel, path) };
  const found = new Map<string, GlobalObject | undefined>();
  return (name: string): GlobalObject | undefined => {
    if (!found.has(name)) found.set(name, globalObjectOf(source, name, securityError.bind(null, 'POLICY_INVALID')));
    return found.get(name);
  };
});

export const conditionPaths = service((kernel) => {
  const { hiddenRelatives } = persistenceManager(kernel);
  return new ConditionPaths(reflection(kernel), (owner, name, read) => hiddenRelatives.reveal(owner, name, read));
});

export const entityPrivileges = service((kernel) => {
  return new EntityPrivileges({
    policy: policyService(kernel),
    context: securityContext(kernel),
    attempt: kernel.attempt,
    conditionPaths: conditionPaths(kernel),
    globalObject: globalObjects(kernel),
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
