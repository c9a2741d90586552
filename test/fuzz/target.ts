// The application that the request fuzzer and the benchmark of hostile bodies talk to. Each action takes `v`.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createSite } from '../support/web.ts';
import { repositoryPath } from '../support/project.ts';

const MODEL = `
  import { entity, identity, PersistentResource, validate, type Integer } from 'millrace';
  export enum Size { Small = 's', Large = 'l' }
  export interface Filter { text: string; limit?: Integer; tags: string[] }
  export class Email { constructor(readonly address: string) {} }
  export abstract class Shape { label = ''; }
  export class Circle extends Shape { radius = 0; }
  export class Line {
    @validate('NotEmpty') @validate('StringLength', { maximum: 20 }) name = '';
    @validate('NumberRange', { minimum: 1, maximum: 99 }) count: Integer = 1;
    @validate('EmailAddress') contact = '';
    due: Date | null = null;
  }
  export class Order {
    @validate('Text') note = '';
    lines: Line[] = [];
    extras: Record<string, Line> = {};
    constructor(readonly customer: string) {}
  }
  export class Folder { @validate('Alphanumeric') name = ''; children: Folder[] = []; parent: Folder | null = null; }
  @entity() export class Tag { @identity() @validate('NotEmpty') name = ''; }
  @entity() export class Post {
    @validate('StringLength', { minimum: 3, maximum: 80 }) title = '';
    rank: Integer = 0;
    published = false;
    tag: Tag | null = null;
    @validate('FileSize', { maximum: 1000 }) @validate('MediaType', { allowedTypes: ['image/*'] }) image: PersistentResource | null = null;
  }`;

/** The type of `v` and the decorators, by action. */
const ACTIONS: Readonly<Record<string, readonly [type: string, decorators?: string]>> = {
  text: ['string', "@validate('v', 'StringLength', { maximum: 1000 })"],
  number: ['number'],
  integer: ['Integer | null'],
  bigint: ['bigint'],
  boolean: ['boolean'],
  choice: ["Size | 1 | 'all'"],
  date: ['Date'],
  anything: ['unknown'],
  integers: ['Integer[]'],
  dates: ['Date[]'],
  grid: ['Integer[][]'],
  words: ['Set<string>[]'],
  addresses: ['string[]', "@validate('v', 'Collection', { elementValidator: 'EmailAddress' })"],
  either: [
    'string[]',
    "@validate('v', 'Disjunction', { validators: [['Collection', { elementValidator: 'Uuid' }], ['Count', { maximum: 1 }]] })",
  ],
  record: ['Record<string, Integer[]>'],
  records: ['Record<string, Integer>[]'],
  map: ['Map<string, boolean>'],
  union: ["(Integer | Date | Size | Integer[] | { kind: 'a'; a: number } | { kind: 'b'; b: string })[]"],
  filter: ['Filter'],
  emails: ['Email[]'],
  shapes: ['Shape[]'],
  order: ['Order'],
  body: ['Order', "@mapRequestBody('v')"],
  folder: ['Folder'],
  drafts: ["Pick<Line, 'name' | 'count'>[]"],
  tags: ['Tag[]'],
  post: ['Post'],
  files: ['UploadedFile[]'],
  resource: ['PersistentResource | null'],
  zod: ['z.infer<typeof zodRows>', "@validate('v', zodRows)"],
  valibot: ['b.InferOutput<typeof valibotRows>', "@validate('v', valibotRows)"],
};

const actions = Object.entries(ACTIONS).map(
  ([name, [type, decorators = '']]) => `${decorators} ${name}Action(v: ${type}) { return 'ok'; }`,
);

const CONTROLLERS = `
  import { ActionController, HttpResponse, mapRequestBody, PersistenceManager, PersistentResource, UploadedFile, validate, type Integer } from 'millrace';
  import * as b from 'valibot';
  import { z } from 'zod';
  import { Email, Folder, Line, Order, Post, Shape, Size, Tag, type Filter } from '../Domain/Model/Model.ts';
  const zodRows = z.array(z.strictObject({ name: z.string().min(1), count: z.coerce.string() }));
  const valibotRows = b.record(b.string(), b.picklist(['a', 'b']));
  const everything = (mapping, depth) => {
    mapping.allowAllProperties().allowCreation().allowModification().allowTypeOverride();
    if (depth > 0) everything(mapping.forProperty('*'), depth - 1);
  };
  export class TakeController extends ActionController {
    initializeAction() { everything(this.mapping('v'), 32); }
    ${actions.join('\n    ')}
  }
  export class EchoController extends ActionController {
    cpuAction() { const { user, system } = process.cpuUsage(); return String(user + system); }
    @validate('v', 'StringLength', { maximum: 100 }) textAction(v: string) {
      const link = this.uriBuilder.setSection(v).uriFor('text', { v });
      return HttpResponse.redirect(link + v).setCookie('v', v).setHeader('X-V', v.replace(/\\p{Cc}/gu, ''));
    }
  }
  export class FormController extends ActionController {
    constructor(private readonly persistence: PersistenceManager) { super(); }
    seedAction() {
      const [tag, post] = [Object.assign(new Tag(), { name: 'news' }), Object.assign(new Post(), { title: 'First' })];
      for (const entity of [tag, post]) this.persistence.add(entity);
      return { tag: this.persistence.identifierOf(tag), post: this.persistence.identifierOf(post) };
    }
    newAction() {}
    createAction(v: Post) { return 'ok'; }
  }`;

const FORM = `
  <f:form action="create" objectName="v" enctype="multipart/form-data">
    <f:validation.results><f:for each="{validationResults.flattenedErrors}" key="path" as="errors">{path}: {errors.0}</f:for></f:validation.results>
    <f:form.textarea property="title" /><f:form.textfield property="rank" />
    <f:form.checkbox property="published" value="1" /><f:form.upload property="image" />
  </f:form>`;

export function createTarget(): string {
  const rootPath = createSite({
    'Classes/Domain/Model/Model.ts': MODEL,
    'Classes/Controller/Controllers.ts': CONTROLLERS,
    'Resources/Private/Templates/Form/New.html': FORM,
  });
  mkdirSync(join(rootPath, 'node_modules'));
  for (const name of ['zod', 'valibot']) {
    symlinkSync(join(repositoryPath, 'node_modules', name), join(rootPath, 'node_modules', name), 'junction');
  }
  return rootPath;
}
