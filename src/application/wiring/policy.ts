import { canonicalObjectName } from '../../common/object-names.ts';
import type { Dictionary } from '../../common/plain-data.ts';
import type { EntityModel } from '../../persistence/model/entity-model.ts';
import { EntityPrivileges } from '../../security/policy/entity-privileges.ts';
import { PolicyService } from '../../security/policy/policy-service.ts';
import { PrivilegeManager, type PrivilegeType } from '../../security/policy/privilege-manager.ts';
import { SecurityContext } from '../../security/security-context.ts';
import { service } from '../kernel.ts';
import { configurationManager, setting } from './configuration.ts';
import { objectManager, reflection } from './objects.ts';
import { persistenceManager } from './persistence.ts';
import { securitySetting } from './security-parts.ts';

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
