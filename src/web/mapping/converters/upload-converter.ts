import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import type { HashService } from '../../../core/signing/index.ts';
import { UploadedFile } from '../../../http/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { PersistentResource, type ResourceManager } from '../../../data/resources/index.ts';
import { findEntity } from '../entity-finder.ts';
import { failAsMissing, isBlank, type Convert, type ConverterFactory, type MappingStep } from '../mapping-step.ts';

/** A saved resource, or a stored file that no entity holds yet. */
type ResourceClaim = { readonly identifier: string } | { readonly reference: string };

const PURPOSE = 'originallySubmittedResource';

/** Turns uploads into resources, and lets a form hand a resource to the client and take it back. */
export class UploadConverter {
  readonly #imported = new WeakMap<UploadedFile, PersistentResource>();
  /** By the input that named them. */
  readonly #restored = new WeakMap<object, PersistentResource>();

  constructor(
    private readonly resourceManager: () => ResourceManager,
    private readonly persistence: PersistenceManager,
    private readonly hashService: HashService,
  ) {}

  readonly converterFor: ConverterFactory = (type) => {
    if (type.kind !== 'named') return undefined;
    if (type.name === 'Millrace\\PersistentResource') return (source, step) => this.#convert(source, step);
    return type.name === 'Millrace\\UploadedFile' ? convertUploadedFile : undefined;
  };

  /** The value of `originallySubmittedResource`. It is signed, so a client can name only what it was given. */
  tokenFor(resource: PersistentResource): string {
    const reference = this.resourceManager().referenceTo(resource);
    const claim = reference === undefined ? { identifier: this.persistence.identifierOf(resource)! } : { reference };
    return this.hashService.sign(claim satisfies ResourceClaim, PURPOSE);
  }

  /** The token with which a failed form offers again what was submitted for an upload field. */
  tokenForSubmitted(source: unknown, isValid: boolean): string | undefined {
    const upload = uploadIn(source);
    const resource = upload && isValid ? this.#imported.get(upload) : undefined;
    if (resource) return this.tokenFor(resource);
    // Without a new upload, the errors are those of the earlier file.
    const earlier = upload || isValid ? tokenIn(source) : undefined;
    if (typeof earlier !== 'string' || earlier === '') return undefined;
    // Restoring has renewed the file's claim, and only a token that names the new one ends it.
    const restored = this.#restored.get(source as object);
    return restored ? this.tokenFor(restored) : earlier;
  }

  async #convert(source: unknown, step: MappingStep): Promise<unknown> {
    if (source instanceof PersistentResource) return source;
    const upload = uploadIn(source);
    if (upload) return this.#import(upload, collectionNameFor(source, step));
    const token = tokenIn(source);
    if (!isBlank(token)) {
      const resource = await this.#restore(token);
      if (resource) this.#restored.set(source as object, resource);
      return resource ?? step.fail('uploadExpired');
    }
    if (isBlank(source) || token !== undefined) return failAsMissing(source, step);
    const identity = isPlainObject(source) ? source.__identity : undefined;
    if (step.configuration.decide('__identity') === 'map') {
      return findEntity(this.persistence, PersistentResource, identity ?? source, step, () => convertUploadedFile);
    }
    if (identity === undefined) return step.fail('notAFile');
    throw step.notAllowed(
      'may not name a stored resource',
      "If every resource is meant, call allowProperties('__identity').",
    );
  }

  async #import(upload: UploadedFile, collectionName: string | undefined): Promise<PersistentResource> {
    const resource =
      this.#imported.get(upload) ?? (await this.resourceManager().importUploadedResource(upload, collectionName));
    this.#imported.set(upload, resource);
    return resource;
  }

  async #restore(token: unknown): Promise<PersistentResource | null | undefined> {
    const claim = this.hashService.verify(token, PURPOSE) as ResourceClaim;
    if ('reference' in claim) return this.resourceManager().restore(claim.reference);
    return this.persistence.findByIdentifier(PersistentResource, claim.identifier);
  }
}

const convertUploadedFile: Convert = (source, step) =>
  uploadIn(source) ?? (isBlank(source) ? failAsMissing(source, step) : step.fail('notAFile'));

function uploadIn(source: unknown): UploadedFile | undefined {
  const upload = isPlainObject(source) ? source.__upload : source;
  return upload instanceof UploadedFile ? upload : undefined;
}

function tokenIn(source: unknown): unknown {
  const original = isPlainObject(source) ? source.originallySubmittedResource : undefined;
  return isPlainObject(original) ? original.__identity : original;
}

/** The controller's or the signed form's choice. The field alone counts only where it is allowed. */
function collectionNameFor(source: unknown, step: MappingStep): string | undefined {
  const { collectionName } = step.configuration.options;
  const sent = (source as Dictionary).__collectionName;
  if (collectionName !== undefined || isBlank(sent)) return collectionName as string | undefined;
  if (typeof sent === 'string' && step.configuration.decide('__collectionName') === 'map') return sent;
  throw step.notAllowed(
    'may not choose its collection',
    'Use <f:form.upload collection="…">, or set the option collectionName.',
  );
}
