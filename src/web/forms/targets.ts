import type { HttpRequest } from '../../http/index.ts';
import type { FormTarget } from '../mapping/index.ts';
import { PageRequest } from '../mvc/index.ts';
import type { Control } from './controls.ts';

/** One way in which a form is sent. */
export interface Destination {
  readonly uri: string;
  /** In any case. */
  readonly method: string;
}

type Field = [name: string, value: string];

const METHOD_FIELD = '__method';

const isSteering = (name: string): boolean => name === METHOD_FIELD || /(?:^|\[)@(?!format)/.test(name);

/** Where the form goes by itself, by each of its buttons, and by what its template has added. */
export function targetsOf(
  own: Destination,
  additional: readonly Destination[],
  controls: readonly Control[],
  request: HttpRequest,
): FormTarget[] {
  const fixed = controls.filter((control) => control.get('type') === 'hidden').flatMap(steeringFieldOf);
  const targets = [own, ...additional].flatMap((destination, index) =>
    targetsFor(destination, index === 0 ? fixed : [], request),
  );
  for (const control of controls) {
    const destination = { uri: control.get('formaction') || own.uri, method: control.get('formmethod') || own.method };
    targets.push(...targetsFor(destination, [...fixed, ...steeringFieldOf(control)], request));
  }
  return [...new Map(targets.map((target) => [target.join(' '), target])).values()];
}

function steeringFieldOf(control: Control): Field[] {
  const name = control.get('name') ?? '';
  return isSteering(name) ? [[name, control.get('value') ?? '']] : [];
}

function targetsFor({ uri, method }: Destination, fields: readonly Field[], request: HttpRequest): FormTarget[] {
  const { baseUri, relativePath, queryString } = PageRequest.behind(request);
  // A page with a `base` tag resolves a relative path otherwise.
  const isRelativePath = /^(?![a-z][a-z\d+.-]*:)[^/?#]/i.test(uri);
  const bases = [`${baseUri}${relativePath}?${queryString}`, ...(isRelativePath ? [baseUri] : [])];
  return bases
    .filter((base) => URL.canParse(uri, base))
    .map((base) => {
      const { pathname, searchParams } = new URL(uri, base);
      const basePath = new URL(baseUri).pathname;
      const path = pathname.slice(`${pathname}/`.startsWith(basePath) ? basePath.length : 1);
      const isPost = method.toUpperCase() === 'POST';
      const sent = new Map([...searchParams, ...fields].filter(([name]) => isSteering(name)));
      const override = isPost ? sent.get(METHOD_FIELD) : undefined;
      sent.delete(METHOD_FIELD);
      // A browser that posts a form leaves the choice of the main action to the URI.
      for (const [name] of isPost ? fields : []) if (name[0] === '@' && !searchParams.has(name)) sent.delete(name);
      const query = sent.size === 0 ? '' : `?${new URLSearchParams([...sent]).toString()}`;
      return [(override || method).toUpperCase(), path + query];
    });
}
