export { mapRequestBody } from './action-parameters.ts';
export { HashService } from './hash-service.ts';
export { MappingConfiguration } from './mapping-configuration.ts';
export { PropertyMapper } from './property-mapper.ts';
export { typeConverter, type TypeConverter } from './type-converter.ts';
