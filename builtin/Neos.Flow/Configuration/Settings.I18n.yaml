Neos:
  Flow:
    i18n:
      defaultLocale: en
      # The zone in which dates are read and shown, such as Europe/Berlin. By default, that of the process.
      timeZone: ~
      # The locales that detection may choose. If none are listed: the default and those that have translations.
      availableLocales: []
      fallbackRule:
        # When true, de_CH does not fall back to de.
        strict: false
        # The locales to try before the default.
        order: []
      # Files here override those of the packages.
      globalTranslationPath: '%FLOW_PATH_DATA%Translations/'
      # Where the locale of a request comes from, in this order. With all of them off, it is the default.
      detection:
        queryParameter: ~
        cookie: ~
        acceptLanguage: false

    http:
      middlewares:
        locale:
          position: 'after session'
          middleware: 'Millrace\LocaleMiddleware'
