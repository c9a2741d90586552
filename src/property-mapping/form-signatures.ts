import { isForbiddenKey, type Dictionary } from '../common/plain-data.ts';
import type { HashService } from './hash-service.ts';
import { MappingConfiguration } from './mapping-configuration.ts';

/** The action that showed a form, to which a failed submission returns. */
export interface Referrer {
  readonly packageKey: string;
  readonly subpackageKey: string | undefined;
  readonly controllerName: string;
  readonly actionName: string;
  readonly arguments: Dictionary;
}

/** A form's field names as a tree. `*` stands for the indexes that `[]` gives. */
interface FieldTree {
  [name: string]: FieldTree;
}

/** Writes and reads the hidden fields by which a form vouches for itself. A wrong signature has status 400. */
export class FormSignatures {
  constructor(private readonly hashService: HashService) {}

  encodeReferrer(referrer: Referrer): string {
    return this.hashService.sign(referrer, '__referrer');
  }

  decodeReferrer(token: unknown): Referrer {
    return this.hashService.verify(token, '__referrer') as Referrer;
  }

  /** @param fieldNames Such as `post[author][name]`, without the form's prefix. */
  encodeTrustedProperties(fieldNames: Iterable<string>): string {
    const root: FieldTree = Object.create(null);
    for (const fieldName of fieldNames) {
      let tree = root;
      for (const name of segmentsOf(fieldName)) tree = tree[name || '*'] ??= Object.create(null) as FieldTree;
    }
    return this.hashService.sign(root, '__trustedProperties');
  }

  /** What the form's fields allow, by argument name. */
  decodeTrustedProperties(token: unknown): MappingConfiguration {
    const configuration = new MappingConfiguration();
    allowFields(this.hashService.verify(token, '__trustedProperties') as FieldTree, configuration);
    return configuration;
  }

  /** Proves that the server handed this stored file to the client, for this field. */
  encodeResource(identifier: string): string {
    return this.hashService.sign(identifier, 'originallySubmittedResource');
  }

  decodeResource(token: unknown): string {
    return this.hashService.verify(token, 'originallySubmittedResource') as string;
  }
}

/** `post[tags][]` gives `post`, `tags` and an empty name. */
export function segmentsOf(fieldName: string): string[] {
  return fieldName.split('[').map((segment) => segment.replace(/\]$/, ''));
}

function allowFields(tree: FieldTree, configuration: MappingConfiguration): void {
  const names = Object.keys(tree).filter((name) => !isForbiddenKey(name));
  if (names.includes('__identity')) configuration.allowModification();
  if (names.includes('__type')) configuration.allowTypeOverride();
  for (const name of names) {
    if (name === '__identity') continue;
    // `*` only carries the fields of a list's items. It must not open the properties of an object.
    if (name !== '*') configuration.allowName(name);
    allowFields(tree[name]!, configuration.child(name));
  }
}
