import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { textOption, type BuiltInParts, type PartOptions } from '../../../core/configuration/index.ts';
import { HttpResponse, type HttpRequest } from '../../../http/index.ts';
import type { UriBuilder } from '../../routing/index.ts';
import { ActionRequest } from '../../mvc/index.ts';

/** Answers a request that needs a login. */
export interface EntryPoint {
  startAuthentication(request: HttpRequest, options: PartOptions): MaybePromise<HttpResponse>;
}

export function builtInEntryPoints(uriBuilderFor: (request: ActionRequest) => UriBuilder): BuiltInParts<EntryPoint> {
  return {
    WebRedirect(options, fault) {
      const { routeValues } = options;
      if (isPlainObject(routeValues)) {
        return {
          startAuthentication: (request) =>
            andThen(uriFor(uriBuilderFor(new ActionRequest(request)), routeValues), (uri) =>
              HttpResponse.redirect(uri),
            ),
        };
      }
      const uri = textOption(options, 'uri', () => fault('WebRedirect needs the option "routeValues" or "uri".'));
      return {
        startAuthentication: ({ basePath }) =>
          HttpResponse.redirect(uri.includes('://') ? uri : basePath + uri.replace(/^\/+/, '')),
      };
    },

    HttpBasic(options, fault) {
      const realm = textOption(options, 'realm', fault, 'Authentication required');
      if (/[^ -~]/.test(realm)) throw fault('The option "realm" may hold only printable ASCII.');
      const headers = {
        'www-authenticate': `Basic realm="${realm.replaceAll(/["\\]/g, '\\$&')}", charset="UTF-8"`,
        'content-type': 'text/plain; charset=utf-8',
      };
      return { startAuthentication: () => new HttpResponse('Authorization required', { status: 401, headers }) };
    },
  };
}

function uriFor(builder: UriBuilder, routeValues: Dictionary): MaybePromise<string> {
  const {
    '@action': action = 'index',
    '@controller': controller,
    '@package': packageKey,
    '@subpackage': subpackage,
    ...values
  } = routeValues as Dictionary<string | undefined>;
  return builder.uriFor(action, values, controller, packageKey, subpackage);
}
