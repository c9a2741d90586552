import { join } from 'node:path';
import type { Class } from '../../common/annotations.ts';
import { parametersOf } from '../../property-mapping/action-parameters.ts';
import { ArgumentBinder } from '../../property-mapping/argument-binder.ts';
import { classConverters } from '../../property-mapping/class-converter.ts';
import { mappingError } from '../../property-mapping/errors.ts';
import { FormSignatures } from '../../property-mapping/form-signatures.ts';
import { HashService } from '../../property-mapping/hash-service.ts';
import { plainObjectConverters } from '../../property-mapping/plain-object-converter.ts';
import { PropertyMapper } from '../../property-mapping/property-mapper.ts';
import { loadSigningKey, MINIMUM_KEY_LENGTH } from '../../property-mapping/signing-key.ts';
import { applicationConverters } from '../../property-mapping/type-converter.ts';
import { UploadConverter } from '../../property-mapping/upload-converter.ts';
import type { MethodFact, TypeFact } from '../../reflection/facts.ts';
import { namedType } from '../../reflection/types.ts';
import { service, type Kernel, type Wiring } from '../kernel.ts';
import { setting, settingOrigin } from './configuration.ts';
import { objectManager, reflection } from './objects.ts';
import { persistenceManager } from './persistence.ts';
import { resourceManager } from './resources.ts';
import { objectValidator } from './validation.ts';

const KEY_SETTING = 'Neos.Flow.security.cryptography.encryptionKey';

/** The key from the settings, which several machines can share. Without one, each `Data` folder has its own. */
function configuredSigningKey(kernel: Kernel): string | undefined {
  const key = setting(kernel, KEY_SETTING);
  if (!key) return undefined;
  if (typeof key === 'string' && key.length >= MINIMUM_KEY_LENGTH) return key;
  throw mappingError(
    'SIGNATURE_KEY_UNAVAILABLE',
    `${KEY_SETTING} must have ${MINIMUM_KEY_LENGTH} characters or more.`,
    {
      ...settingOrigin(kernel, KEY_SETTING),
      hint: 'Make one with: openssl rand -base64 48',
    },
  );
}

export const signingKey = service(
  (kernel) => configuredSigningKey(kernel) ?? loadSigningKey(join(kernel.dataPath, 'Persistent/EncryptionKey')),
);

export const hashService = service((kernel) => new HashService(() => signingKey(kernel)));

export const formSignatures = service((kernel) => new FormSignatures(hashService(kernel)));

export const uploadConverter = service(
  (kernel) => new UploadConverter(() => resourceManager(kernel), persistenceManager(kernel), hashService(kernel)),
);

export const propertyMapper = service((kernel) => {
  const objects = objectManager(kernel);
  const serviceFor = (type: TypeFact): (() => unknown) | undefined =>
    type.kind === 'named' && objects.has(type.name) && objects.scopeOf(type.name) !== 'prototype'
      ? () => objects.get(type.name)
      : undefined;
  const factories = [
    applicationConverters(reflection(kernel), (type) => objects.getAsync(type)),
    uploadConverter(kernel).converterFor,
    plainObjectConverters(reflection(kernel)),
    classConverters({ reflection: reflection(kernel), persistence: persistenceManager(kernel), serviceFor }),
  ];
  return new PropertyMapper(factories, (type) =>
    namedType(reflection(kernel).nameOf(type) ?? `Millrace\\${type.name}`),
  );
});

/** Prepares the binder of one action. */
export const prepareBinder = service((kernel) => (controller: Class, method: MethodFact): ArgumentBinder => {
  const parameters = parametersOf(controller, method, propertyMapper(kernel), objectValidator(kernel));
  return new ArgumentBinder(parameters, formSignatures(kernel), (entity) => persistenceManager(kernel).discard(entity));
});

export const mappingWiring: Wiring = {
  objects: {
    HashService: { type: HashService, create: hashService },
    PropertyMapper: { type: PropertyMapper, create: propertyMapper },
  },
  prepare(kernel) {
    configuredSigningKey(kernel);
  },
  start(kernel) {
    try {
      signingKey(kernel);
    } catch {
      // An application that signs nothing may run on a read-only disk. The first signature reports the failure.
    }
  },
};
