import { join } from 'node:path';
import type { Class } from '../../common/annotations.ts';
import { ArgumentBinder } from '../../property-mapping/argument-binder.ts';
import { FormSignatures } from '../../property-mapping/form-signatures.ts';
import { HashService } from '../../property-mapping/hash-service.ts';
import { PropertyMapper } from '../../property-mapping/property-mapper.ts';
import { loadSigningKey } from '../../property-mapping/signing-key.ts';
import { declaredTypeOf } from '../../property-mapping/union-converter.ts';
import type { MethodFact } from '../../reflection/facts.ts';
import { service, type Wiring } from '../kernel.ts';

export const hashService = service(
  (kernel) => new HashService(() => loadSigningKey(join(kernel.dataPath, 'Persistent', 'EncryptionKey'))),
);

export const formSignatures = service((kernel) => new FormSignatures(hashService(kernel)));

export const propertyMapper = service(() => new PropertyMapper([], () => ({ kind: 'unknown' })));

/** Prepares the binder of one action. */
export const prepareBinder = service((kernel) => (_controller: Class, method: MethodFact): ArgumentBinder => {
  const parameters = method.parameters.map((parameter) => ({
    name: parameter.name,
    optional: parameter.optional,
    isBody: false,
    convert: propertyMapper(kernel).converterFor(declaredTypeOf(parameter)),
    validate: undefined,
  }));
  return new ArgumentBinder(parameters, formSignatures(kernel), () => {});
});

export const mappingWiring: Wiring = {
  objects: {
    HashService: { type: HashService, create: hashService },
    PropertyMapper: { type: PropertyMapper, create: propertyMapper },
  },
};
