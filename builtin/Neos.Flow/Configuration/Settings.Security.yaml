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

      # Another site can neither log a visitor in nor out, whatever is set here.
      crossSiteProtection:
        # Whether it is also refused every other unsafe request, and a login by a link.
        strict: false
        # Such as ['https://shop.example.com']. They count as this site.
        trustedOrigins: []

      authentication:
        providers: {}
        # Or oneToken, allTokens or anyToken.
        authenticationStrategy: atLeastOneToken
        # Whether storing a new password logs the account out everywhere else.
        passwordChangeEndsSessions: false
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
        hashingLimits:
          # Hashes that one process computes at once. Keep it below UV_THREADPOOL_SIZE (4), which files and DNS need too.
          concurrent: 2
          # Requests that may wait for their turn. Any further one gets 503.
          waiting: 100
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
