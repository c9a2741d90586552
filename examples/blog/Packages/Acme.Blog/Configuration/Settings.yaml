Acme:
  Blog:
    title: The Mill Journal
    postsPerPage: 5
    # A theme sets these.
    stylesheets: {}
    icon: ~

Neos:
  FluidAdaptor:
    namespaces:
      blog: ['Acme\Blog\ViewHelpers']

  Flow:
    http:
      middlewares:
        rememberLanguage:
          position: after locale
          middleware: Acme\Blog\Http\RememberLanguage

    error:
      exceptionHandler:
        renderingGroups:
          notFoundExceptions:
            matchingStatusCodes: [404]
            options:
              templatePathAndFilename: 'resource://Acme.Blog/Private/Templates/Error/NotFound.html'

    security:
      authentication:
        providers:
          DefaultProvider:
            provider: PersistedUsernamePasswordProvider
            entryPoint: WebRedirect
            entryPointOptions:
              routeValues: { '@package': Acme.Blog, '@controller': Login, '@action': login, '@format': html }
