import { hasErrorCode } from '../errors/index.ts';

export function isMissingFile(error: unknown): boolean {
  return hasErrorCode(error, 'ENOENT', 'ENOTDIR', 'ENAMETOOLONG');
}

/** The result of a file operation, or undefined when the file or folder is not there. */
export function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  return operation.catch((error: unknown) => {
    if (isMissingFile(error)) return undefined;
    throw error;
  });
}
