Neos:
  Flow:
    mvc:
      routes:
        Acme.Blog: true

    i18n:
      detection:
        queryParameter: lang
        cookie: lang
        acceptLanguage: true
