import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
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
  /** The seconds for which one download may hold its connection. */
  readonly downloadTimeout?: number;
}

const UPLOAD_ATTEMPTS = 3;
const FIRST_PAUSE_MILLISECONDS = 200;
const DEFAULT_DOWNLOAD_SECONDS = 6 * 3600;
/** A download lasts as long as its visitor takes, so in a pool of fixed size the slow ones would starve the rest. */
const AGENT = { maxSockets: Infinity, maxFreeSockets: 50 };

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
    return this.#use(async (s3) => {
      const body = (await s3.getObject(request).catch(ignoreMissingKey))?.Body as Readable | undefined;
      return body && this.#withDeadline(body);
    });
  }

  /** The SDK repeats other requests itself, but can't rewind a stream. */
  write(key: string, content: BlobContent): Promise<void> {
    return this.#use(async (s3) => {
      for (let attempt = 1; ; attempt++) {
        const body = await content.open();
        try {
          return await this.#upload(s3, key, content, body);
        } catch (error) {
          if (attempt === UPLOAD_ATTEMPTS || !mayPass(error)) throw error;
        }
        await sleep(FIRST_PAUSE_MILLISECONDS * 2 ** (attempt - 1) * (0.5 + Math.random()));
      }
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

  async #upload(s3: S3, key: string, { size, headers }: BlobContent, body: Readable): Promise<void> {
    // The SDK does not listen for errors of the body, which would end the process.
    const abortion = new AbortController();
    body.once('error', (error) => abortion.abort(error));
    const request = {
      ...this.#address(key),
      Body: body,
      ContentLength: size,
      ContentType: headers?.['content-type'],
      ContentDisposition: headers?.['content-disposition'],
      CacheControl: headers?.['cache-control'],
      ACL: this.options.acl as 'public-read' | undefined,
    };
    try {
      await s3.putObject(request, { abortSignal: abortion.signal });
    } catch (error) {
      // A refusal may come before the body is sent, and its connection would then wait for the rest.
      abortion.abort(error);
      throw error;
    } finally {
      body.destroy();
    }
  }

  #withDeadline(body: Readable): Readable {
    const { bucket, downloadTimeout = DEFAULT_DOWNLOAD_SECONDS } = this.options;
    const cutOff = (): void => {
      const reason = `A download from the bucket ${bucket} has outlasted its downloadTimeout of ${downloadTimeout} seconds.`;
      // A stream that was forgotten has no listener, and must not end the process.
      body.on('error', () => {}).destroy(resourcesError('RESOURCE_STORAGE_UNAVAILABLE', reason));
    };
    const timer = setTimeout(cutOff, downloadTimeout * 1000).unref();
    return body.once('close', () => clearTimeout(timer));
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
      requestHandler: {
        connectionTimeout: timeout * 1000,
        socketTimeout: timeout * 1000,
        httpAgent: AGENT,
        httpsAgent: AGENT,
      },
      // Many servers other than Amazon's don't understand the checksums that the SDK would add.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    });
  }
}

function ignoreMissingKey(error: Error): undefined {
  if (error.name !== 'NoSuchKey' && error.name !== 'NotFound') throw error;
}

/** A server that is busy or broken, or a connection that was lost. A file that can't be read aborts the upload. */
function mayPass(error: unknown): boolean {
  const { name, $metadata } = error as Error & { $metadata?: { httpStatusCode?: number } };
  const status = $metadata?.httpStatusCode;
  if (status === undefined) return name !== 'AbortError' && name !== 'CredentialsProviderError';
  return status >= 500 || status === 429 || status === 408 || name === 'RequestTimeout';
}
