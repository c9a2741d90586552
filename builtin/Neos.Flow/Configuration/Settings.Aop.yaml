Neos:
  Flow:
    aop:
      # The objects that conditions in pointcuts and policies reach as current.<name>.
      globalObjects:
        securityContext: Millrace\SecurityContext
