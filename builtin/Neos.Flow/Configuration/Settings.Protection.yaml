Neos:
  Flow:
    http:
      # For every response that has not set them itself, error pages included. ~ sends none.
      securityHeaders:
        # Such as SAMEORIGIN or DENY.
        frameOptions: ~
        # nosniff
        contentTypeOptions: ~
        # Such as strict-origin-when-cross-origin.
        referrerPolicy: ~
        # Such as 'max-age=31536000'. It is sent over HTTPS only.
        strictTransportSecurity: ~
        contentSecurityPolicy:
          enabled: false
          # Lets the browser report what it would have blocked.
          reportOnly: false
          # {nonce} stands for the nonce of the request. ~ removes a directive, and true is one without a value.
          directives:
            default-src: "'self'"
            script-src: "'self' {nonce}"
            style-src: "'self' {nonce}"
            img-src: "'self' data:"
            object-src: "'none'"
            base-uri: "'self'"

      # The addresses and CIDR ranges, besides this machine's, to which Development shows the source of a fault.
      developerAddresses: []

    security:
      # The settings and actions of which `millrace check --deployment` need not warn.
      acceptedRisks: []
