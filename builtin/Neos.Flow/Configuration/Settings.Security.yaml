Neos:
  Flow:
    security:
      firewall:
        # Whether a request that no filter matches is refused.
        rejectAll: false
        filters:
          'Neos.Flow:CsrfProtection':
            pattern: CsrfProtection
            interceptor: CsrfTokenMissing

      authentication:
        providers: {}
        # Or oneToken, allTokens or anyToken.
        authenticationStrategy: atLeastOneToken
        # How many logins may fail within the interval, which is in seconds. 0 is no limit.
        throttling:
          interval: 900
          perAccountAndAddress: 5
          perAccount: 100
          perAddress: 100

      authorization:
        allowAccessIfAllVotersAbstain: false

      cryptography:
        # Signs forms. Machines that serve one application need the same. Without one, a key is made in Data/Persistent.
        encryptionKey: ~
        hashingStrategies:
          default: bcrypt
          bcrypt: 'Neos\Flow\Security\Cryptography\BCryptHashingStrategy'
          pbkdf2: 'Neos\Flow\Security\Cryptography\Pbkdf2HashingStrategy'
        BCryptHashingStrategy:
          cost: 12
        Pbkdf2HashingStrategy:
          dynamicSaltLength: 8
          iterationCount: 10000
          derivedKeyLength: 64
          algorithm: sha256

    http:
      middlewares:
        # Outside of "persistence", which then drops the changes of a request that is sent to the login.
        securityEntryPoint:
          position: 'after parseBody 1000'
          middleware: 'Millrace\SecurityEntryPointMiddleware'
