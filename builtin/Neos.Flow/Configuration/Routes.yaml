# These routes reach every action, so they apply only when asked for: Neos.Flow.mvc.routes: { Neos.Flow: true }.
- name: Any action in a subpackage
  uriPattern: '{@package}/{@subpackage}/{@controller}/{@action}(.{@format})'
  defaults:
    '@format': html
  appendExceedingArguments: true

- name: Any action
  uriPattern: '{@package}/{@controller}/{@action}(.{@format})'
  defaults:
    '@format': html
  appendExceedingArguments: true

- name: The index action of any controller
  uriPattern: '{@package}/{@controller}(.{@format})'
  defaults:
    '@action': index
    '@format': html
  appendExceedingArguments: true

- name: The standard controller of any package
  uriPattern: '{@package}'
  defaults:
    '@controller': Standard
    '@action': index
    '@format': html
  appendExceedingArguments: true
