Neos:
  Flow:
    persistence:
      # With none of these set, the database is the SQLite file Data/Persistent/Database.sqlite.
      backendOptions:
        # pdo_sqlite, pdo_pgsql or pdo_mysql. With a dbname, the default is pdo_mysql.
        driver: ~
        # Such as postgresql://user:password@host:5432/database. Its parts win over the single options.
        url: ~
        path: ~
        host: '127.0.0.1'
        port: ~
        dbname: ~
        user: ~
        password: ~
        # disable, allow, prefer, require, verify-ca or verify-full.
        sslmode: ~
        # Whether PostgreSQL is behind a pooler in transaction mode. By default, each connection finds out.
        pooler: ~
        poolSize: 10
        # How many statements may wait for a connection.
        queueSize: 50000
        # In bytes: the SQL that a connection keeps prepared, and the rows that wait in temporary files for slow readers.
        statementCacheSize: 524288
        streamBufferSize: 536870912
        # In seconds.
        connectTimeout: 3
        queryTimeout: 30
        streamHoldTime: 10

      # Dates are stored as wall-clock times of this zone. For a database that Flow wrote, use PHP's date.timezone.
      timeZone: 'UTC'

      # Whether missing tables and columns are added on first use. By default, in every context but Production.
      addMissingTables: ~

    http:
      middlewares:
        persistence:
          position: 'after parseBody'
          middleware: 'Millrace\PersistenceMiddleware'
