import { extname } from 'node:path';
import type { Dictionary } from '../../../base/values/index.ts';
import { checkThat, defineValidator } from '../check.ts';
import { builtInError } from '../messages.ts';

interface FileFacts {
  readonly filename: string;
  readonly mediaType: string;
  readonly size: number;
}

/** What an `UploadedFile` and a `PersistentResource` both know. */
function factsOf(value: unknown): FileFacts | undefined {
  const { filename, mediaType, fileSize, size = fileSize } = value as Dictionary;
  const isFile = typeof filename === 'string' && typeof mediaType === 'string' && typeof size === 'number';
  return isFile ? { filename, mediaType, size } : undefined;
}

export const fileValidators = {
  FileExtension: defineValidator({
    options: { allowedExtensions: [] as string[] },
    requiredOptions: ['allowedExtensions'],
    compile({ allowedExtensions }) {
      const allowed = new Set(allowedExtensions.map((extension) => extension.toLowerCase()));
      return checkThat((value) => {
        const file = factsOf(value);
        if (!file) return builtInError(1677934927);
        const extension = extname(file.filename).slice(1).toLowerCase();
        return extension === ''
          ? builtInError(1677934932)
          : !allowed.has(extension) && builtInError(1677934939, extension);
      });
    },
  }),

  FileSize: defineValidator({
    options: { minimum: 0, maximum: 0 },
    compile: ({ minimum, maximum }) =>
      checkThat((value) => {
        const file = factsOf(value);
        if (!file) return builtInError(1677934918);
        if (file.size < minimum) return builtInError(1677934908, minimum);
        return maximum > 0 && file.size > maximum && builtInError(1677934903, maximum);
      }),
  }),

  MediaType: defineValidator({
    options: { allowedTypes: [] as string[], disallowedTypes: [] as string[] },
    requiredOptions: ['allowedTypes'],
    compile: ({ allowedTypes, disallowedTypes }) =>
      checkThat((value) => {
        const mediaType = factsOf(value)?.mediaType;
        if (!mediaType) return builtInError(mediaType === undefined ? 1677928909 : 1677938309);
        const covers = (range: string): boolean => isInRange(mediaType, range);
        if (allowedTypes.length > 0 && !allowedTypes.some(covers)) return builtInError(1677929196, mediaType);
        const range = disallowedTypes.find(covers);
        return range !== undefined && builtInError(1677929309, mediaType, range);
      }),
  }),
};

function isInRange(mediaType: string, range: string): boolean {
  const partsOf = (text: string): string[] => text.split(';')[0]!.trim().toLowerCase().split('/');
  const parts = partsOf(mediaType);
  return partsOf(range).every((part, index) => part === '*' || part === parts[index]);
}
