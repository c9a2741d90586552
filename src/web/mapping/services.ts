import type { Class } from '../../base/values/index.ts';
import { service } from '../../core/kernel/index.ts';
import { namedType, reflection, type MethodFact, type TypeFact } from '../../core/reflection/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { hashService } from '../../core/signing/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import { resourceManager } from '../../data/resources/index.ts';
import { localeService } from '../i18n/index.ts';
import { objectValidator } from '../validation/index.ts';
import { parametersOf } from './action-parameters.ts';
import { ArgumentBinder } from './argument-binder.ts';
import { classConverters } from './converters/class-converter.ts';
import { borrowedColumnConverters } from './converters/column-fit.ts';
import { numberConverters } from './converters/number-converters.ts';
import { plainObjectConverters } from './converters/plain-object-converter.ts';
import { applicationConverters } from './converters/type-converter.ts';
import { UploadConverter } from './converters/upload-converter.ts';
import { FormSignatures } from './form-signatures.ts';
import { PropertyMapper } from './property-mapper.ts';

export const formSignatures = service((kernel) => new FormSignatures(hashService(kernel)));

export const uploadConverter = service(
  (kernel) => new UploadConverter(() => resourceManager(kernel), persistenceManager(kernel), hashService(kernel)),
);

export const propertyMapper = service((kernel) => {
  const objects = objectManager(kernel);
  const serviceFor = (type: TypeFact): (() => unknown) | undefined => objects.sharedProviderOf(type);
  const locale = (): string => localeService(kernel).currentLocale;
  const factories = [
    borrowedColumnConverters(persistenceManager(kernel)),
    applicationConverters(reflection(kernel), (type) => objects.getAsync(type)),
    uploadConverter(kernel).converterFor,
    plainObjectConverters(reflection(kernel)),
    classConverters({ reflection: reflection(kernel), persistence: persistenceManager(kernel), serviceFor, locale }),
    numberConverters(locale),
  ];
  return new PropertyMapper(factories, (type) =>
    namedType(reflection(kernel).nameOf(type) ?? `Millrace\\${type.name}`),
  );
});

/** Prepares the binder of one action. */
export const prepareBinder = service((kernel) => (controller: Class, method: MethodFact): ArgumentBinder => {
  const parameters = parametersOf(controller, method, propertyMapper(kernel), objectValidator(kernel));
  return new ArgumentBinder(parameters, (entity) => persistenceManager(kernel).discard(entity));
});
