Neos:
  Flow:
    log:
      # A key or query parameter whose name contains one of these has its value left out of the log.
      redact:
        password: true
        passwd: true
        pwd: true
        passphrase: true
        secret: true
        token: true
        authorization: true
        cookie: true
        credential: true
        apiKey: true
        accessKey: true
        privateKey: true
        encryptionKey: true
        sessionId: true
      psr3:
        'Neos\Flow\Log\PsrLoggerFactory':
          systemLogger:
            default:
              class: 'Neos\Flow\Log\Backend\FileBackend'
              options:
                logFileURL: '%FLOW_PATH_DATA%Logs/System.log'
                severityThreshold: info
                maximumLogFileSize: 10485760
                logFilesToKeep: 1
            console:
              class: 'Neos\Flow\Log\Backend\ConsoleBackend'
              options:
                streamName: stderr
                severityThreshold: warning
          securityLogger:
            default:
              class: 'Neos\Flow\Log\Backend\FileBackend'
              options:
                logFileURL: '%FLOW_PATH_DATA%Logs/Security.log'
                severityThreshold: info
                maximumLogFileSize: 10485760
                logFilesToKeep: 1
