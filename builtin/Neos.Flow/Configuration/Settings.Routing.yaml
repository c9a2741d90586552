Neos:
  Flow:
    http:
      middlewares:
        routing:
          middleware: 'Millrace\RoutingMiddleware'
    mvc:
      slugCache:
        # Slugs kept in each process, for each direction and each pair of entity type and pattern.
        size: 10000
        # Seconds until a slug is read from the database again.
        lifetime: 300
