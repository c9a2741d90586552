import type { Class } from '../../base/values/annotations.ts';
import type { Dictionary } from '../../base/values/plain-data.ts';
import type { ActionController } from './controllers/action-controller.ts';
import { ControllerCatalog, type ControllerSource } from './controllers/controller-catalog.ts';
import { DispatchMiddleware } from './dispatch/dispatch-middleware.ts';
import { Dispatcher, type DispatcherSignals } from './dispatch/dispatcher.ts';
import { mvcError } from './errors.ts';
import { FlashMessageContainer, FlashMessageMiddleware } from './flash-message-container.ts';
import { Formats } from './formats.ts';
import type { View } from './view.ts';
import type { ClassFact } from '../../core/reflection/facts.ts';
import { JsonView } from '../views/json/json-view.ts';
import { service, type Kernel, type Wiring } from '../../core/kernel/kernel.ts';
import { setting } from '../../core/configuration/services.ts';
import { flashMessageContainer } from './flash-services.ts';
import { translator } from '../i18n/services.ts';
import { formSignatures, prepareBinder } from '../mapping/services.ts';
import { objectInspector } from '../views/json/object-inspector.ts';
import { objectManager, reflection, signalDispatcher } from '../../core/objects/services.ts';
import { router, uriBuilderFor } from '../routing/services.ts';
import { viewResolver } from '../views/services.ts';

export const controllerCatalog = service((kernel) => {
  const controllers = reflection(kernel).implementationsOf('Millrace\\ActionController');
  return new ControllerCatalog(controllers.map((facts) => controllerSource(kernel, facts)));
});

function controllerSource(kernel: Kernel, facts: ClassFact): ControllerSource {
  const classes = reflection(kernel);
  const type = (kernel.attempt(() => controllerClass(kernel, facts)) ??
    classes.classOf(facts.objectName)) as Class<ActionController>;
  return { type, facts, methods: classes.methodsOf(type) };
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

function inspecting(kernel: Kernel, view: View): View {
  if (view instanceof JsonView) view.inspector = objectInspector(kernel);
  return view;
}

const signals = service((kernel): DispatcherSignals => ({
  beforeControllerInvocation: signalDispatcher(kernel).declare('Millrace\\Dispatcher', 'beforeControllerInvocation'),
  afterControllerInvocation: signalDispatcher(kernel).declare('Millrace\\Dispatcher', 'afterControllerInvocation'),
}));

export const dispatcher = service((kernel) => {
  const objects = objectManager(kernel);
  return new Dispatcher({
    catalog: controllerCatalog(kernel),
    formats: formats(kernel),
    signals: signals(kernel),
    createController: ({ facts }) => objects.getAsync<ActionController>(facts.objectName),
    prepareBinder: ({ controller, method }) => prepareBinder(kernel)(controller.type, method),
    services: {
      resolveView: (request, preferred) => inspecting(kernel, viewResolver(kernel)(request, preferred)),
      uriBuilderFor: (request) => uriBuilderFor(kernel)(request),
      flashMessages: flashMessageContainer(kernel),
      signatures: formSignatures(kernel),
      translator: translator(kernel),
    },
  });
});

export const mvcWiring: Wiring = {
  objects: {
    Dispatcher: { type: Dispatcher, create: dispatcher },
    JsonView: { type: JsonView, scope: 'prototype', create: (kernel) => inspecting(kernel, new JsonView()) },
    FlashMessageContainer: { type: FlashMessageContainer, create: flashMessageContainer },
    FlashMessageMiddleware: { create: (kernel) => new FlashMessageMiddleware(flashMessageContainer(kernel)) },
    DispatchMiddleware: { create: (kernel) => new DispatchMiddleware(dispatcher(kernel), formats(kernel)) },
  },
  prepare(kernel) {
    controllerCatalog(kernel);
    signals(kernel);
  },
};
