import type { Class, Dictionary } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { setting } from '../../core/configuration/index.ts';
import { logger } from '../../core/log/index.ts';
import { reflection, type ClassFact } from '../../core/reflection/index.ts';
import { signalDispatcher } from '../../core/signals/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { developers, middlewareChain, securityHeaders } from '../../http/index.ts';
import { translator } from '../i18n/index.ts';
import { session } from '../session/index.ts';
import { formSignatures, prepareBinder } from '../mapping/index.ts';
import { router, uriBuilderFor } from '../routing/index.ts';
import { ActionResolver, type ControllerFactory } from './actions/action-resolver.ts';
import type { ActionController } from './controllers/action-controller.ts';
import { ControllerCatalog, type ControllerSource } from './controllers/controller-catalog.ts';
import { Admission } from './dispatch/admission.ts';
import { Dispatcher, type DispatcherSignals } from './dispatch/dispatcher.ts';
import { pageMiddlewareAmong } from './dispatch/page-middleware.ts';
import type { RequestGuard } from './dispatch/request-guard.ts';
import { ErrorPages } from './error-pages/error-pages.ts';
import type { ExceptionHandlerSettings } from './error-pages/rendering-groups.ts';
import { mvcError } from './errors.ts';
import { FlashMessageContainer } from './flash-message-container.ts';
import { Formats } from './formats.ts';
import { FormSubmissions } from './submissions/form-submissions.ts';

export const controllerCatalog = service((kernel) => {
  const controllers = reflection(kernel).implementationsOf('Millrace\\ActionController');
  return new ControllerCatalog(controllers.map((facts) => controllerSource(kernel, facts)));
});

function controllerSource(kernel: Kernel, facts: ClassFact): ControllerSource {
  const classes = reflection(kernel);
  const type = (kernel.attempt(() => controllerClass(kernel, facts)) ??
    classes.classOf(facts.objectName)) as Class<ActionController>;
  return {
    type,
    facts,
    ancestry: classes.ancestryOf(type),
    methods: classes.methodsOf(type),
    fields: classes.fieldsOf(type),
  };
}

/** Objects.yaml may put another class in the controller's place. */
function controllerClass(kernel: Kernel, { objectName, file, line }: ClassFact): Class | undefined {
  const objects = objectManager(kernel);
  const scope = objects.scopeOf(objectName);
  if (scope === 'prototype') return objects.classOf(objectName);
  throw mvcError('MVC_CONTROLLER_SHARED', `The controller ${objectName} has the scope ${scope}.`, {
    file,
    line,
    hint: 'Remove the scope. A controller holds its request, so each request needs one of its own.',
  });
}

export const formats = service((kernel) => {
  const { routes } = router(kernel);
  const routed = routes.map(({ defaults }) => defaults['@format']).filter((format) => typeof format === 'string');
  const configured = setting<Dictionary<string | null>>(kernel, 'Neos.Flow.mvc.formats');
  const others = routed.map((format) => format.toLowerCase()).filter((format) => !Object.hasOwn(configured, format));
  return new Formats({ ...configured, ...Object.fromEntries(others.map((format) => [format, 'text/html'])) });
});

export const flashMessageContainer = service((kernel) => new FlashMessageContainer(session(kernel)));

export const dispatcherSignals = service((kernel): DispatcherSignals => ({
  beforeControllerInvocation: signalDispatcher(kernel).declare('Millrace\\Dispatcher', 'beforeControllerInvocation'),
  afterControllerInvocation: signalDispatcher(kernel).declare('Millrace\\Dispatcher', 'afterControllerInvocation'),
}));

export const controllerFactory = service((kernel): ControllerFactory => {
  const objects = objectManager(kernel);
  return ({ facts }) => objects.getAsync<ActionController>(facts.objectName);
});

export const actionResolver = service(
  (kernel) => new ActionResolver(controllerCatalog(kernel), formats(kernel), controllerFactory(kernel)),
);

/** Security needs the actions, so the dispatcher asks for its guard only with the first request. */
const guardOf = service((kernel): RequestGuard => kernel.contribution('requestGuard'));

const formSubmissions = service(
  (kernel) =>
    new FormSubmissions({
      signatures: formSignatures(kernel),
      translator: translator(kernel),
      router: () => router(kernel),
      guard: () => guardOf(kernel),
    }),
);

const pageMiddleware = service((kernel) => pageMiddlewareAmong(middlewareChain(kernel)));

const admission = service(
  (kernel) =>
    new Admission({
      resolver: actionResolver(kernel),
      submissions: formSubmissions(kernel),
      middleware: () => pageMiddleware(kernel),
      router: () => router(kernel),
      guard: () => guardOf(kernel),
    }),
);

export const dispatcher = service(
  (kernel) =>
    new Dispatcher({
      resolver: actionResolver(kernel),
      admission: admission(kernel),
      signals: dispatcherSignals(kernel),
      prepareBinder: ({ controller, method }) => prepareBinder(kernel)(controller.type, method),
      services: {
        resolveView: kernel.contribution('viewResolver'),
        uriBuilderFor: (request) => uriBuilderFor(kernel)(request),
        flashMessages: flashMessageContainer(kernel),
        signatures: formSignatures(kernel),
        submissions: formSubmissions(kernel),
        translator: translator(kernel),
      },
    }),
);

export const errorPages = service(
  (kernel) =>
    new ErrorPages({
      settings: setting<ExceptionHandlerSettings | null>(kernel, 'Neos.Flow.error.exceptionHandler') ?? {},
      formats: formats(kernel),
      developers: kernel.isProduction ? undefined : developers(kernel),
      hasContentSecurityPolicy: securityHeaders(kernel).hasPolicy,
      rootPath: kernel.rootPath,
      log: (error, { method, path }, status) =>
        logger(kernel)[status >= 500 ? 'error' : 'notice']('A request has failed', { method, path, status, error }),
      renderTemplate: kernel.contribution('errorTemplateRenderer'),
    }),
);
