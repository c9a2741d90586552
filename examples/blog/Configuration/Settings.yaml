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

    http:
      # Any other host gets a 400. For Production, add your site's names here, or set TRUSTED_HOSTS=example.com.
      trustedHosts: [localhost, '*.localhost', 127.0.0.1, '[::1]', '%env(string):TRUSTED_HOSTS%']
      securityHeaders:
        frameOptions: SAMEORIGIN
        contentTypeOptions: nosniff
        referrerPolicy: strict-origin-when-cross-origin
        # Sent over HTTPS only. Browsers then refuse plain HTTP for a year.
        strictTransportSecurity: max-age=31536000
        contentSecurityPolicy:
          # Pages load only this site's files. An inline script or style needs nonce="{f:security.cspNonce()}".
          enabled: true

    security:
      crossSiteProtection:
        strict: true
      authentication:
        passwordChangeEndsSessions: true
