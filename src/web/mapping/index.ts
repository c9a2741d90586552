export { bodyNameError, describeParameters, mapRequestBody, type ActionParameter } from './action-parameters.ts';
export { ArgumentBinder, type BoundArguments } from './argument-binder.ts';
export { looksGrouped } from './converters/number-converters.ts';
export { DATE_INPUT_FORMATS, FIELD_TRAITS, ZONED_DATE_FORMAT } from './converters/shown-values.ts';
export { typeConverter, type TypeConverter } from './converters/type-converter.ts';
export { UploadConverter } from './converters/upload-converter.ts';
export { mappingError } from './errors.ts';
export { fieldsAt, FormFields, opensArgument, type FieldTree } from './form-fields.ts';
export {
  FormSignatures,
  type FormScope,
  type FormTarget,
  type Referrer,
  type ReferringPage,
  type SignedForm,
} from './form-signatures.ts';
export { MappingConfiguration } from './mapping-configuration.ts';
export { mappingModule } from './module.ts';
export { PropertyMapper } from './property-mapper.ts';
export { formSignatures, prepareBinder, propertyMapper, uploadConverter } from './services.ts';
export { findUnmappablePart } from './unmappable-types.ts';
