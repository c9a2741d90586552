export { mapRequestBody } from './action-parameters.ts';
export { ArgumentBinder, type BoundArguments } from './argument-binder.ts';
export { typeConverter, type TypeConverter } from './converters/type-converter.ts';
export { UploadConverter } from './converters/upload-converter.ts';
export { FormSignatures, type Referrer } from './form-signatures.ts';
export { MappingConfiguration } from './mapping-configuration.ts';
export { mappingModule } from './module.ts';
export { PropertyMapper } from './property-mapper.ts';
export { formSignatures, prepareBinder, propertyMapper, uploadConverter } from './services.ts';
