import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import type { PartKind } from '../../../core/configuration/index.ts';
import { resourcesError } from '../errors.ts';
import type { BlobStore } from './blob-store.ts';
import { FolderStore } from './folder-store.ts';
import { S3Store, type S3Options } from './s3-store.ts';

export interface StoreEnvironment {
  readonly resolvePath: (path: string) => string;
  /** Connection options for S3, by the name that `profile` gives. */
  readonly s3Profiles?: Dictionary<Dictionary | null> | undefined;
}

type StoreFactory = (
  options: Dictionary,
  environment: StoreEnvironment,
  fault: (problem: string) => Error,
) => BlobStore;

const folder: StoreFactory = ({ path }, { resolvePath }, fault) => {
  if (typeof path !== 'string' || path === '') throw fault('needs a path');
  return new FolderStore(resolvePath(path));
};

const bucket: StoreFactory = (options, { s3Profiles }, fault) => {
  if (!options.bucket) throw fault('needs a bucket');
  const profile = s3Profiles?.[String(options.profile ?? 'default')];
  const merged = { forcePathStyle: profile?.use_path_style_endpoint, ...profile, ...options };
  return new S3Store(withoutUnset(merged) as unknown as S3Options);
};

const STORE: Omit<PartKind, 'noun'> = {
  error: (reason, details) => resourcesError('RESOURCE_CONFIGURATION', reason, details),
  builtInNamespace: 'Flownative\\Aws\\S3',
  methods: ['sizeOf', 'read', 'write', 'delete', 'list'],
  properties: ['location', 'sharing'],
};

export const STORE_KINDS: Readonly<Record<'storage' | 'target', PartKind<StoreFactory>>> = {
  storage: {
    ...STORE,
    noun: 'resource storage',
    builtIn: {
      WritableFileSystemStorage: folder,
      FileSystemStorage: folder,
      PackageStorage: folder,
      S3Storage: bucket,
    },
  },
  target: {
    ...STORE,
    noun: 'resource target',
    builtIn: { FileSystemTarget: folder, FileSystemSymlinkTarget: folder, S3Target: bucket },
  },
};

/** An unset environment variable arrives as false. */
function withoutUnset(options: Dictionary): Dictionary {
  const entries = Object.entries(options).filter(
    ([key, value]) => value || (value === false && key === 'forcePathStyle'),
  );
  return Object.fromEntries(entries.map(([key, value]) => [key, isPlainObject(value) ? withoutUnset(value) : value]));
}
