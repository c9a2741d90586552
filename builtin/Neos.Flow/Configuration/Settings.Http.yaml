Neos:
  Flow:
    http:
      # Where absolute URIs start. Without it they take the scheme and host of the request.
      baseUri: ~
      # Such as ['example.com', '*.example.com']. With none listed, every host passes.
      trustedHosts: []
      trustedProxies:
        # Addresses and CIDR ranges, as a list or separated by commas, or '*'.
        proxies: '%env:FLOW_HTTP_TRUSTED_PROXIES%'
        headers:
          clientIp: X-Forwarded-For
          host: X-Forwarded-Host
          port: X-Forwarded-Port
          proto: X-Forwarded-Proto

      limits:
        bodySize: 8M
        uploadSize: 128M
        files: 100
        # The uploads that wait for their failed forms to be sent again, in all processes together.
        keptUploadSize: 1G
        keptUploads: 2000
        fields: 10000
        jsonValues: 200000
        depth: 32
        arrayIndex: 1000000
        keyLength: 4096
        # The values in one text such as a,b,c that is mapped to a list, and in all of them together.
        listItems: 1000
        totalListItems: 200000
        # Mapping and validation stop at so many.
        errors: 500

      # Seconds for which a request may make no progress, be it the client's fault or the action's. 0 is for ever.
      timeout: 60
      # In seconds. They apply to the application's own server, not to one in which it is mounted.
      server:
        headersTimeout: 30
        requestTimeout: 3600
        # Longer than that of common load balancers, so that they are the ones to close.
        keepAliveTimeout: 72
        shutdownTimeout: 25

      health:
        enabled: false
        livenessPath: /health/live
        readinessPath: /health/ready
        # With less than this on a disk that it writes to, the application is not ready.
        minimumFreeSpace: 1M

      middlewares:
        standardsCompliance:
          position: start 100
          middleware: Millrace\StandardsComplianceMiddleware
        health:
          position: start 75
          middleware: Millrace\HealthMiddleware
        trustedProxies:
          position: start 50
          middleware: Millrace\TrustedProxiesMiddleware
        trustedHosts:
          position: after trustedProxies 1000
          middleware: Millrace\TrustedHostsMiddleware
        methodOverride:
          position: before routing
          middleware: Millrace\MethodOverrideMiddleware
        flashMessages:
          position: before routing
          middleware: Millrace\FlashMessageMiddleware
        parseBody:
          position: after routing 1000
          middleware: Millrace\ParseBodyMiddleware
        dispatch:
          position: end 100
          middleware: Millrace\DispatchMiddleware
