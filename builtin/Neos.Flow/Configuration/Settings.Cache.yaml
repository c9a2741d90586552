Neos:
  Flow:
    cache:
      # Keeps applications apart that share a Redis or database. Defaults to the name in package.json and the context.
      applicationIdentifier: ~
