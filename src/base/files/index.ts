export { lockFile, unlockFile, type LockOptions } from './file-lock.ts';
export { namesInFolder } from './folders.ts';
export { FRAMEWORK_PATH } from './framework-path.ts';
export { isMissingFile, unlessMissing } from './missing-file.ts';
export { framesOf, type StackFrame } from './stack-frames.ts';
export { readLimitedFile, readTextFile, writeFileAtomically } from './text-file.ts';
