import type { Dictionary } from '../../base/values/index.ts';
import type { HashService } from '../../core/signing/index.ts';
import { MappingConfiguration } from './mapping-configuration.ts';

/** The action that showed a form, to which a failed submission returns. */
export interface Referrer {
  readonly packageKey: string;
  readonly subpackageKey: string | undefined;
  readonly controllerName: string;
  readonly actionName: string;
  readonly arguments: Dictionary;
  /** The signed fields that allowed those arguments, if they came from a form too. */
  readonly trustedProperties: unknown;
  /** The identifier of the stored entity that the form shows, or empty. */
  readonly identity: string;
}

/**
 * A form's field names as a tree. `*` stands for the indexes that `[]` gives. Below `__identity` and
 * `__collectionName` are the values that the form itself put there.
 */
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

  /** @param fields Each as the parts of its name, without the form's prefix: `['post', 'tags', '']`. */
  encodeTrustedProperties(fields: Iterable<readonly string[]>): string {
    const root = Object.create(null) as FieldTree;
    for (const segments of fields) {
      let tree = root;
      for (const name of segments) tree = tree[name || '*'] ??= Object.create(null) as FieldTree;
    }
    return this.hashService.sign(root, '__trustedProperties');
  }

  /** What the form's fields allow, by argument name. */
  decodeTrustedProperties(token: unknown): MappingConfiguration {
    const configuration = new MappingConfiguration();
    allowFields(this.hashService.verify(token, '__trustedProperties') as FieldTree, configuration);
    return configuration;
  }
}

function allowFields(tree: FieldTree, configuration: MappingConfiguration): void {
  for (const [name, subtree] of Object.entries(tree)) {
    const values = Object.keys(subtree);
    if (name === '__identity') {
      if (values.length === 0) configuration.allowModification();
      for (const identifier of values) configuration.allowModificationOf(identifier);
    } else if (name === '__collectionName' && values.length > 0) {
      configuration.setOptions({ collectionName: values[0] });
    } else if (name === '__type') {
      configuration.allowTypeOverride().allowCreation();
    } else {
      // `*` only carries the fields of a list's items. It must not open the properties of an object.
      if (name !== '*') configuration.allowName(name);
      if (!('__identity' in tree)) configuration.allowCreation();
      allowFields(subtree, configuration.child(name));
    }
  }
}
