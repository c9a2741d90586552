export { HashService } from './hash-service.ts';
export { MappingConfiguration } from './mapping-configuration.ts';
export { PropertyMapper } from './property-mapper.ts';
