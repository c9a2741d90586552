import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import type { Dictionary } from '../../base/values/index.ts';
import type { HashService } from '../../core/signing/index.ts';
import type { FieldTree } from './form-fields.ts';

/** A method, and a path below the base URI with as much of its query as helps to choose the action. */
export type FormTarget = readonly [method: string, address: string];

/** Where and for whom a form's signed fields count. */
export interface FormScope {
  readonly targets: readonly FormTarget[];
  /** Stands for the account that the form was shown to, if someone was logged in. */
  readonly account: string | undefined;
}

export interface SignedForm {
  /** Undefined for a form of a release that named none. */
  readonly scope: FormScope | undefined;
  /** The argument namespaces before each of its names. */
  readonly prefix: readonly string[];
  readonly fields: FieldTree;
  /** The whole names of its password fields, in parts. */
  readonly passwords: readonly (readonly string[])[];
}

/** The HTTP request that showed a form. */
export interface ReferringPage {
  readonly hostname: string;
  /** Below the base URI. */
  readonly path: string;
  /** The whole path as the client sent it, if it differs from the path below the application's mount point. */
  readonly receivedPath: string | undefined;
  readonly query: string;
  /** What names the arguments of the routed action, if that is not the one which is repeated. */
  readonly arguments: Dictionary | undefined;
  /** Those of the route's values that name actions. */
  readonly target: Dictionary;
  /** Set if the method was not safe: whether the routed action showed the form itself, or forwarded. */
  readonly posted: 'direct' | 'forwarded' | undefined;
}

/** What an action that showed a form had got from the body of its request. */
export interface PostedInput {
  readonly arguments: Dictionary;
  /** The signed fields that allowed those arguments. */
  readonly fields: FieldTree | undefined;
}

/** The action that showed a form, to which a failed submission returns. */
export interface Referrer {
  readonly packageKey: string;
  readonly subpackageKey: string | undefined;
  readonly controllerName: string;
  readonly actionName: string;
  /** Those that a link may carry too. */
  readonly arguments: Dictionary;
  readonly input: PostedInput | undefined;
  readonly page: ReferringPage;
  readonly scope: FormScope;
  /** The identifier of the stored entity that the form shows, or empty. */
  readonly identity: string;
}

const CIPHER = 'aes-256-ctr';
const IV_LENGTH = 16;

/** Writes and reads the hidden fields by which a form vouches for itself. A wrong signature has status 400. */
export class FormSignatures {
  constructor(private readonly hashService: HashService) {}

  /** What was posted is encrypted too, since only some forms tell which of their fields are secret. */
  encodeReferrer(referrer: Referrer): string {
    return this.hashService.sign({ ...referrer, input: referrer.input && this.#encrypt(referrer.input) }, '__referrer');
  }

  /** Undefined for that of a release which named no scope. */
  decodeReferrer(token: unknown): Referrer | undefined {
    const signed = this.hashService.verify(token, '__referrer') as Omit<Referrer, 'input'> & { input?: string };
    if (signed.scope === undefined) return undefined;
    return { ...signed, input: signed.input === undefined ? undefined : this.#decrypt(signed.input) };
  }

  encodeTrustedProperties({ scope, prefix, fields, passwords }: SignedForm): string {
    return this.hashService.sign([scope, prefix, fields, passwords], '__trustedProperties');
  }

  decodeTrustedProperties(token: unknown): SignedForm {
    const signed = this.hashService.verify(token, '__trustedProperties');
    if (!Array.isArray(signed)) return { scope: undefined, prefix: [], fields: signed as FieldTree, passwords: [] };
    const [scope, prefix, fields, passwords] = signed as [FormScope, string[], FieldTree, string[][]];
    return { scope, prefix, fields, passwords };
  }

  /** The signature around it is what keeps it from being changed. */
  #encrypt(input: PostedInput): string {
    const iv = randomBytes(IV_LENGTH);
    const cipher = createCipheriv(CIPHER, this.#key, iv);
    return Buffer.concat([iv, cipher.update(JSON.stringify(input)), cipher.final()]).toString('base64url');
  }

  #decrypt(text: string): PostedInput {
    const bytes = Buffer.from(text, 'base64url');
    const decipher = createDecipheriv(CIPHER, this.#key, bytes.subarray(0, IV_LENGTH));
    const json = Buffer.concat([decipher.update(bytes.subarray(IV_LENGTH)), decipher.final()]);
    return JSON.parse(json.toString()) as PostedInput;
  }

  get #key(): Buffer {
    return Buffer.from(this.hashService.generateHmac('', 'The key of __referrer'), 'base64url');
  }
}
