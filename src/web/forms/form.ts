import { andThen } from '../../base/async/index.ts';
import { isPlainObject } from '../../base/values/index.ts';
import { isCollection, toText, valuesOf } from '../../php/index.ts';
import {
  defineArguments,
  defineViewHelper,
  fluidError,
  type ArgumentValues,
  type RenderContext,
  type ViewHelperInstance,
} from '../../fluid/index.ts';
import type { FormTarget } from '../mapping/index.ts';
import { namespacesOf } from '../routing/index.ts';
import { referrerOf, type ActionRequest } from '../mvc/index.ts';
import { ACTION_URI_ARGUMENTS, actionUri, requestOf } from '../views/index.ts';
import { attributes, GLOBAL_ATTRIBUTES } from './attributes.ts';
import { notableControlsIn, type Control } from './controls.ts';
import { hiddenInput, nameOf, pathOf } from './field-names.ts';
import { storedIdentifierOf, type FormServices } from './form-services.ts';
import { FormState } from './form-state.ts';
import { targetsOf, type Destination } from './targets.ts';

const FORM_ARGUMENTS = defineArguments({
  enctype: { type: 'string', attribute: true, description: 'multipart/form-data for a form with an upload.' },
  method: { type: 'string', attribute: true, description: 'post, which is the default, get or dialog.' },
  name: { type: 'string', attribute: true, description: 'The name of the form, and by default of its object.' },
  ...attributes('onreset', 'onsubmit'),
  ...ACTION_URI_ARGUMENTS,
  action: { type: 'string', description: 'The target action.' },
  absolute: { type: 'boolean', default: false, description: 'Whether the URI has a scheme and host.' },
  actionUri: { type: 'string', description: 'The target, in place of an action.' },
  additionalActions: {
    type: 'mixed',
    description:
      "Further actions to which a script may send the form: 'preview', or a list of names and of {action, controller, method}.",
  },
  object: { type: 'mixed', description: 'The object whose properties the fields show.' },
  objectName: { type: 'string', description: 'The argument of the action that takes the object.' },
  fieldNamePrefix: { type: 'string', description: 'Defaults to the argument namespace of a sub-request.' },
  ...GLOBAL_ATTRIBUTES,
});

type FormArguments = ArgumentValues<typeof FORM_ARGUMENTS>;
type HiddenField = readonly [name: string, value: string];

export function formViewHelper(services: FormServices): ViewHelperInstance {
  return defineViewHelper({
    description: 'A form for an action. It signs its fields and its target, and comes back if they are not valid.',
    tag: true,
    arguments: FORM_ARGUMENTS,
    render(args, context) {
      const { action } = args;
      if (args.actionUri !== undefined) return renderForm(args.actionUri, args, context, services);
      if (action === undefined) {
        throw fluidError('FLUID_MISSING_ARGUMENT', 'f:form needs the argument "action" or "actionUri".');
      }
      const uri = actionUri(services.uriBuilderFor, { ...args, action }, requestOf(context));
      return andThen(uri, (target) => renderForm(target, args, context, services));
    },
  });
}

function renderForm(uri: string, args: FormArguments, context: RenderContext, services: FormServices): unknown {
  if (args.additionalActions == null) return renderWith(uri, [], args, context, services);
  const additional = additionalDestinations(args, requestOf(context), services);
  return additional.then((destinations) => renderWith(uri, destinations, args, context, services));
}

function renderWith(
  uri: string,
  additional: readonly Destination[],
  args: FormArguments,
  context: RenderContext,
  services: FormServices,
): unknown {
  const form = stateOf(args, requestOf(context), services);
  const given = args.method?.toLowerCase();
  const method = given === 'get' || given === 'dialog' ? given : 'post';
  return andThen(form.renderFields(context), (children) => {
    if (form.hasUpload && args.enctype?.toLowerCase() !== 'multipart/form-data') {
      throw fluidError('FLUID_INVALID_ARGUMENT', 'The form has an upload field, but cannot send files.', {
        hint: 'Add enctype="multipart/form-data" to f:form.',
      });
    }
    const content = toText(children);
    const controls = notableControlsIn(content);
    const own = { uri, method: sendingMethodOf(args) };
    const targets = targetsOf(own, additional, controls, requestOf(context).httpRequest);
    const fields = [
      // A browser replaces the query of a GET form's URI with the fields.
      ...(method === 'get' ? new URLSearchParams(/^[^?#]*(\?[^#]*)/.exec(uri)?.[1]) : []),
      ...form.hidden,
      ...signedFields(form, targets, controls, services),
    ];
    const isOwn = args.actionUri === undefined || isOwnSite(uri, form.options.request);
    const csrfToken = method === 'post' && isOwn ? services.csrfToken() : undefined;
    if (csrfToken !== undefined) fields.push(['__csrfToken', csrfToken]);
    const hidden = fields.map(([name, value]) => `${String(hiddenInput(name, value))}\n`).join('');
    const tag = context.createTag('form').set('action', uri).set('method', method);
    const hiding = services.hasContentSecurityPolicy() ? 'hidden' : 'style="display: none"';
    return tag.wrap(`\n<div ${hiding}>\n${hidden}</div>\n${content}`);
  });
}

/** A dialog's form is sent by a script, if at all. */
function sendingMethodOf({ method }: FormArguments): string {
  return method?.toLowerCase() === 'get' ? 'get' : 'post';
}

/** Each is like the form's own target, in all that it does not say. */
async function additionalDestinations(
  args: FormArguments,
  request: ActionRequest,
  { uriBuilderFor }: FormServices,
): Promise<Destination[]> {
  const given = args.additionalActions;
  const isSingle = !isCollection(given) || (isPlainObject(given) && ('action' in given || 'actionUri' in given));
  const destinations: Destination[] = [];
  for (const entry of isSingle ? [given] : valuesOf(given)) {
    const own = (isPlainObject(entry) ? entry : { action: toText(entry) }) as Partial<FormArguments>;
    const { action = args.action } = own;
    if (!action && own.actionUri === undefined) {
      throw fluidError('FLUID_INVALID_ARGUMENT', 'An entry of additionalActions names no action.');
    }
    const uri = own.actionUri ?? (await actionUri(uriBuilderFor, { ...args, ...own, action: action! }, request));
    destinations.push({ uri: toText(uri), method: toText(own.method ?? sendingMethodOf(args)) });
  }
  return destinations;
}

function stateOf(args: FormArguments, own: ActionRequest, services: FormServices): FormState {
  const request = args.useParentRequest ? (own.parent ?? own) : args.useMainRequest ? own.mainRequest : own;
  const objectName = args.objectName ?? args.name;
  const objectPath = objectName === undefined ? undefined : pathOf(objectName);
  const prefix = args.fieldNamePrefix === undefined ? namespacesOf(request) : pathOf(args.fieldNamePrefix);
  const identity = storedIdentifierOf(args.object, services) ?? '';
  const form = new FormState({ request, prefix, objectPath, object: args.object, identity });
  if (objectPath?.length && identity !== '') form.identify(objectPath, identity);
  return form;
}

function signedFields(
  form: FormState,
  targets: readonly FormTarget[],
  controls: readonly Control[],
  { signatures, persistence, accountTag }: FormServices,
): HiddenField[] {
  const { request, prefix = [], identity = '' } = form.options;
  const scope = { targets, account: accountTag() };
  const referrer = { ...referrerOf(request, (object) => persistence.identifierOf(object)), scope, identity };
  const passwords = controls
    .filter((control) => control.get('type') === 'password' && control.get('name'))
    .map((control) => pathOf(control.get('name')!));
  const signed = { scope, prefix, fields: form.fields.toTree(), passwords };
  return [
    [nameOf([...namespacesOf(request), '__referrer']), signatures.encodeReferrer(referrer)],
    [form.nameOf(['__trustedProperties']), signatures.encodeTrustedProperties(signed)],
  ];
}

/** Another site must not learn the CSRF token. */
function isOwnSite(uri: string, { httpRequest: { baseUri } }: ActionRequest): boolean {
  return URL.canParse(uri, baseUri) && new URL(uri, baseUri).hostname === new URL(baseUri).hostname;
}
