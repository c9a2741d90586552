const FLOW_NAMESPACE = /^(?:Neos\\(?:Flow|FluidAdaptor|Cache|Eel|Error|Http)|TYPO3Fluid\\Fluid|Psr)\\(?:.*\\)?(\w+)$/;

/** The classes whose name here is not simply the last part of Flow's, less `Interface`. */
const RENAMED: Readonly<Record<string, string>> = {
  'Neos\\Flow\\Mvc\\Controller\\AbstractController': 'ActionController',
  'Neos\\Flow\\Mvc\\Controller\\ControllerInterface': 'ActionController',
  'Neos\\Flow\\Security\\Context': 'SecurityContext',
  'Neos\\Flow\\Security\\Authentication\\Controller\\AbstractAuthenticationController': 'AuthenticationController',
  'Neos\\Flow\\Security\\Authentication\\AuthenticationProviderManager': 'AuthenticationManager',
  'Neos\\FluidAdaptor\\View\\StandaloneView': 'TemplateView',
  'Neos\\Flow\\Http\\Middleware\\RequestBodyParsingMiddleware': 'ParseBodyMiddleware',
  'Neos\\Flow\\I18n\\Service': 'LocaleService',
};

/**
 * The one spelling of an object name from YAML or a template. The framework's own classes are
 * `Millrace\<exported name>`, and Flow's names for them lead there.
 */
export function canonicalObjectName(name: string): string {
  const bare = name.replace(/^\\/, '');
  const shortName = Object.hasOwn(RENAMED, bare) ? RENAMED[bare] : FLOW_NAMESPACE.exec(bare)?.[1];
  return shortName === undefined ? bare : `Millrace\\${shortName.replace(/Interface$/, '')}`;
}

/** `Millrace\JsonView` and Flow's name for it give `JsonView`. A name from the application gives undefined. */
export function frameworkNameOf(name: string): string | undefined {
  return /^Millrace\\(\w+)$/.exec(canonicalObjectName(name))?.[1];
}
