import type { Module } from '../../core/kernel/index.ts';
import { partClasses } from '../../core/configuration/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import { converterProblems } from './converters/type-converter.ts';
import { PropertyMapper } from './property-mapper.ts';
import { propertyMapper } from './services.ts';

export const mappingModule: Module = {
  name: 'mapping',
  needs: ['i18n', 'signing', 'resources', 'validation'],
  objects: { PropertyMapper: { type: PropertyMapper, create: propertyMapper } },
  problems: (kernel) => converterProblems(reflection(kernel), partClasses(kernel)),
};
