import { canonicalObjectName, type Dictionary } from '../../../base/values/index.ts';
import { service } from '../../../core/kernel/index.ts';
import { configurationManager, setting } from '../../../core/configuration/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { persistenceManager, type EntityModel } from '../../../data/persistence/index.ts';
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
    hasClass: (objectName) => reflection(kernel).classOf(objectName) !== undefined,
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
  const objects = objectManager(kernel);
  const globals = Object.entries(setting<Dictionary | null>(kernel, 'Neos.Flow.aop.globalObjects') ?? {})
    .map(([name, objectName]) => [name, canonicalObjectName(String(objectName))] as const)
    .filter(([, objectName]) => objects.has(objectName));
  const getters = new Map(globals.map(([name, objectName]) => [name, () => objects.get(objectName)]));
  return new EntityPrivileges({
    policy: policyService(kernel),
    context: securityContext(kernel),
    attempt: kernel.attempt,
    globalObject: (name) => getters.get(name),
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
