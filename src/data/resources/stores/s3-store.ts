import type { Readable } from 'node:stream';
import type { S3 } from '@aws-sdk/client-s3';
import { resourcesError } from '../errors.ts';
import { unavailable, type BlobContent, type BlobStore, type ByteRange } from './blob-store.ts';

export interface S3Options {
  readonly bucket: string;
  readonly keyPrefix?: string;
  readonly region?: string;
  readonly endpoint?: string;
  /** Defaults to true when there is an endpoint. */
  readonly forcePathStyle?: boolean;
  /** Without them, the SDK looks in its usual places. */
  readonly credentials?: { readonly key?: string; readonly secret?: string };
  /** Such as `public-read`, for a bucket that has no policy. */
  readonly acl?: string;
  /** The seconds to wait for a connection, or for the next byte. */
  readonly timeout?: number;
}

export class S3Store implements BlobStore {
  readonly location: string;
  readonly sharing = 'network';
  #client: Promise<S3> | undefined;

  constructor(private readonly options: S3Options) {
    this.location = `${options.endpoint?.replace(/\/$/, '') ?? 's3:/'}/${options.bucket}/${options.keyPrefix ?? ''}`;
  }

  sizeOf(key: string): Promise<number | undefined> {
    return this.#use(async (s3) => (await s3.headObject(this.#address(key)).catch(ignoreMissingKey))?.ContentLength);
  }

  read(key: string, range?: ByteRange): Promise<Readable | undefined> {
    const request = { ...this.#address(key), Range: range && `bytes=${range.start}-${range.end}` };
    return this.#use(async (s3) => (await s3.getObject(request).catch(ignoreMissingKey))?.Body as Readable | undefined);
  }

  write(key: string, content: BlobContent): Promise<void> {
    return this.#use(async (s3) => {
      const body = await content.open();
      // The SDK does not listen for errors of the body, which would end the process.
      const abortion = new AbortController();
      body.once('error', (error) => abortion.abort(error));
      const request = {
        ...this.#address(key),
        Body: body,
        ContentLength: content.size,
        ContentType: content.headers?.['content-type'],
        ContentDisposition: content.headers?.['content-disposition'],
        CacheControl: content.headers?.['cache-control'],
        ACL: this.options.acl as 'public-read' | undefined,
      };
      await s3.putObject(request, { abortSignal: abortion.signal }).finally(() => body.destroy());
    });
  }

  async touch(key: string): Promise<void> {
    await this.#use((s3) => s3.putObject({ ...this.#address(key), Body: '', ContentLength: 0 }));
  }

  async delete(key: string): Promise<void> {
    await this.#use((s3) => s3.deleteObject(this.#address(key)));
  }

  list(prefix: string): Promise<string[]> {
    const { bucket, keyPrefix = '' } = this.options;
    return this.#use(async (s3) => {
      const keys: string[] = [];
      let token: string | undefined;
      do {
        const page = await s3.listObjectsV2({ Bucket: bucket, Prefix: keyPrefix + prefix, ContinuationToken: token });
        for (const { Key } of page.Contents ?? []) keys.push(Key!.slice(keyPrefix.length));
        token = page.NextContinuationToken;
      } while (token);
      return keys;
    });
  }

  async close(): Promise<void> {
    (await this.#client?.catch(() => undefined))?.destroy();
  }

  #address(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.options.bucket, Key: (this.options.keyPrefix ?? '') + key };
  }

  async #use<T>(action: (s3: S3) => Promise<T>): Promise<T> {
    const s3 = await (this.#client ??= this.#createClient());
    try {
      return await action(s3);
    } catch (cause) {
      throw unavailable(`The bucket ${this.options.bucket}`, cause);
    }
  }

  async #createClient(): Promise<S3> {
    const sdk = await import('@aws-sdk/client-s3').catch((cause: unknown) => {
      throw resourcesError(
        'RESOURCE_CONFIGURATION',
        "An S3 storage or target needs the AWS SDK, which can't be loaded.",
        {
          hint: 'Run: npm install @aws-sdk/client-s3',
          cause,
        },
      );
    });
    const { region, endpoint, forcePathStyle = endpoint !== undefined, credentials, timeout = 10 } = this.options;
    return new sdk.S3({
      region: region ?? (endpoint && 'us-east-1'),
      endpoint,
      forcePathStyle,
      credentials: credentials?.key
        ? { accessKeyId: credentials.key, secretAccessKey: credentials.secret ?? '' }
        : undefined,
      maxAttempts: 2,
      requestHandler: { connectionTimeout: timeout * 1000, socketTimeout: timeout * 1000 },
      // Many servers other than Amazon's don't understand the checksums that the SDK would add.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    });
  }
}

function ignoreMissingKey(error: Error): undefined {
  if (error.name !== 'NoSuchKey' && error.name !== 'NotFound') throw error;
}
