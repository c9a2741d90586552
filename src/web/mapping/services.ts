import { join } from 'node:path';
import type { Class } from '../../base/values/annotations.ts';
import { parametersOf } from './action-parameters.ts';
import { ArgumentBinder } from './argument-binder.ts';
import { classConverters } from './converters/class-converter.ts';
import { mappingError } from './errors.ts';
import { FormSignatures } from './form-signatures.ts';
import { HashService } from '../../core/signing/hash-service.ts';
import { plainObjectConverters } from './converters/plain-object-converter.ts';
import { PropertyMapper } from './property-mapper.ts';
import { loadSigningKey, MINIMUM_KEY_LENGTH } from '../../core/signing/signing-key.ts';
import { applicationConverters } from './converters/type-converter.ts';
import { UploadConverter } from './converters/upload-converter.ts';
import type { MethodFact, TypeFact } from '../../core/reflection/facts.ts';
import { namedType } from '../../core/reflection/types.ts';
import { service, type Kernel, type Wiring } from '../../core/kernel/kernel.ts';
import { setting, settingOrigin } from '../../core/configuration/services.ts';
import { objectManager, reflection } from '../../core/objects/services.ts';
import { persistenceManager } from '../../data/persistence/services.ts';
import { resourceManager } from '../../data/resources/services.ts';
import { objectValidator } from '../validation/services.ts';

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
