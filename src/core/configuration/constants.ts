import { join, sep } from 'node:path';
import type { Dictionary } from '../../base/values/index.ts';

const SYSLOG_LEVELS = ['EMERG', 'ALERT', 'CRIT', 'ERR', 'WARNING', 'NOTICE', 'INFO', 'DEBUG'];

export interface ApplicationPaths {
  readonly rootPath: string;
  readonly dataPath: string;
  readonly temporaryPath: string;
}

/** Flow's constants, and those of PHP that its configuration commonly uses. Paths end in a slash. */
export function builtInConstants({ rootPath, dataPath, temporaryPath }: ApplicationPaths): Dictionary {
  const folder = (...parts: string[]): string => join(...parts, sep).replaceAll(sep, '/');
  return {
    FLOW_PATH_ROOT: folder(rootPath),
    FLOW_PATH_CONFIGURATION: folder(rootPath, 'Configuration'),
    FLOW_PATH_PACKAGES: folder(rootPath, 'Packages'),
    FLOW_PATH_WEB: folder(rootPath, 'Web'),
    FLOW_PATH_DATA: folder(dataPath),
    FLOW_PATH_TEMPORARY_BASE: folder(dataPath, 'Temporary'),
    FLOW_PATH_TEMPORARY: folder(temporaryPath),
    DIRECTORY_SEPARATOR: sep,
    PHP_EOL: '\n',
    PHP_INT_MAX: Number.MAX_SAFE_INTEGER,
    ...Object.fromEntries(SYSLOG_LEVELS.map((name, level) => [`LOG_${name}`, level])),
  };
}
