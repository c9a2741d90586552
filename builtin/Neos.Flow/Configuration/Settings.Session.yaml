Neos:
  Flow:
    session:
      name: 'Neos_Flow_Session'
      # In seconds. 0 keeps sessions for ever.
      inactivityTimeout: 3600
      # Sessions in which nobody has logged in. 0 is no limit.
      anonymous:
        maximumCount: 100000
        # Of one session, and of all together.
        maximumSize: 256K
        maximumTotalSize: 256M
      cookie:
        # In seconds. 0 lasts until the browser is closed.
        lifetime: 0
        # Defaults to the path under which the application is mounted.
        path: ~
        domain: ~
        # Over HTTPS the cookie is secure in any case.
        secure: false
        httponly: true
        samesite: 'lax'
    http:
      middlewares:
        session:
          position: 'after publicResources'
          middleware: 'Millrace\SessionMiddleware'
