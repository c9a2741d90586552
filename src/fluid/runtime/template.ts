import type { ErrorDetails } from '../../base/errors/index.ts';
import type { Namespaces } from '../namespaces.ts';
import type { DeclaredArgument } from './declared-arguments.ts';
import type { Body } from './scope.ts';

/** A compiled template, layout, partial or component. */
export interface Template {
  readonly file: string | undefined;
  /** What its layout and partials inherit. */
  readonly namespaces: Namespaces;
  /** If the template is a lone variable or ViewHelper, its value keeps its type. */
  readonly body: Body;
  /** Always gives what can be printed. */
  readonly printedBody: Body;
  readonly sections: ReadonlyMap<string, Body>;
  readonly declaredArguments: readonly DeclaredArgument[];
  readonly layout: { readonly name: Body; place(): ErrorDetails } | undefined;
}
