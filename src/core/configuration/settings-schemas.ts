import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as AjvModule from 'ajv';
import { didYouMean, messageOf, missing, type ErrorSubject, type MillraceError } from '../../base/errors/index.ts';
import { boundedMemo, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { namesInFolder, readTextFile } from '../../base/files/index.ts';
import type { Package } from '../packages/index.ts';
import { configurationError } from './errors.ts';
import type { Origin } from './tree.ts';

const require = createRequire(import.meta.url);

type OriginOf = (path: readonly string[]) => Origin | undefined;

/** The files `Resources/Private/Schema/Settings[.*].schema.json`. Each describes the settings from their root. */
export function schemaFilesOf({ resourcesPath }: Package): string[] {
  const folder = join(resourcesPath, 'Private', 'Schema');
  const names = namesInFolder(folder).filter((name) => /^Settings\.(?:.+\.)?schema\.json$/.test(name));
  return names.map((name) => join(folder, name));
}

export function readSchema(file: string): Dictionary {
  return JSON.parse(readTextFile(file)) as Dictionary;
}

/** Compiling takes far longer than validating, and a check validates each context. */
const validatorFor = boundedMemo(32, (text) => compile(JSON.parse(text) as Dictionary));

export function schemaProblems(file: string, settings: unknown, originOf: OriginOf): MillraceError[] {
  let validate: AjvModule.ValidateFunction;
  try {
    validate = validatorFor(readTextFile(file));
  } catch (cause) {
    const reason = `The schema cannot be used: ${messageOf(cause)}`;
    return [configurationError('CONFIGURATION_SCHEMA_INVALID', reason, { file, cause })];
  }
  if (validate(settings)) return [];
  const errors = validate.errors!.filter((error) => !isEmptyListForMap(error) && error.keyword !== 'if');
  return withoutAlternatives(errors).map((error) => problemFrom(error, originOf));
}

function compile({ $schema: draft, ...schema }: Dictionary): AjvModule.ValidateFunction {
  const Ajv = require(/20(?:19|20)/.test(String(draft)) ? 'ajv/dist/2020.js' : 'ajv') as typeof AjvModule.Ajv;
  return new Ajv({ allErrors: true, strict: false, verbose: true, validateFormats: false }).compile(schema);
}

/** PHP has one type for both, so Flow's files write `[]` for an empty map and `{}` for an empty list. */
function isEmptyListForMap({ keyword, data, params }: AjvModule.ErrorObject): boolean {
  const isEmpty = (Array.isArray(data) || isPlainObject(data)) && Object.keys(data).length === 0;
  return keyword === 'type' && isEmpty && /object|array/.test(String(params.type));
}

/** A value that fits no branch of `anyOf` fails in each. Keep one error for it, or those that lie deeper. */
function withoutAlternatives(errors: readonly AjvModule.ErrorObject[]): AjvModule.ErrorObject[] {
  const choices = errors.filter(({ keyword }) => keyword === 'anyOf' || keyword === 'oneOf');
  const hasDeeper = (path: string): boolean => errors.some(({ instancePath }) => instancePath.startsWith(`${path}/`));
  return errors.filter((error) => {
    const choice = choices.findLast(({ instancePath }) => instancePath === error.instancePath);
    return choice === undefined || (choice === error && !hasDeeper(error.instancePath));
  });
}

function problemFrom(error: AjvModule.ErrorObject, originOf: OriginOf): MillraceError {
  const pointer = error.instancePath.split('/').slice(1);
  const path = pointer.map((part) => part.replaceAll('~1', '/').replaceAll('~0', '~'));
  const { additionalProperty: unknownKey, allowedValues, missingProperty } = error.params as Dictionary;
  let problem = error.message;
  let hint: string | undefined;
  if (typeof unknownKey === 'string') {
    path.push(unknownKey);
    problem = 'is not known';
    hint = didYouMean(unknownKey, Object.keys(error.parentSchema?.properties ?? {}));
  } else if (Array.isArray(allowedValues)) {
    problem = `must be one of ${allowedValues.map((value) => JSON.stringify(value)).join(', ')}`;
  } else if (
    error.keyword === 'type' &&
    typeof error.data === 'string' &&
    /^(?:-?[\d.]+|true|false)$/.test(error.data)
  ) {
    hint = 'It is a text. Remove its quotes, or give the type of a variable: %env(int):NAME%, %env(bool):NAME%.';
  } else if (error.keyword === 'anyOf' || error.keyword === 'oneOf') {
    problem = 'has none of the forms that its schema allows';
  }
  // The value stays out of the message, since it may be a secret.
  const reason = `The setting ${path.join('.')} ${problem}.`;
  const subject: ErrorSubject =
    typeof missingProperty === 'string'
      ? missing('setting', [...path, missingProperty].join('.'))
      : { kind: 'setting', name: path.join('.') };
  return configurationError('CONFIGURATION_SETTING_INVALID', reason, { ...originOf(path), subject, hint });
}
