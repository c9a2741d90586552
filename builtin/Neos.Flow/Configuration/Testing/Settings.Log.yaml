Neos:
  Flow:
    log:
      psr3:
        'Neos\Flow\Log\PsrLoggerFactory':
          systemLogger:
            default:
              options:
                logFileURL: '%FLOW_PATH_DATA%Logs/System_Testing.log'
                severityThreshold: debug
            console: ~
          securityLogger:
            default:
              options:
                logFileURL: '%FLOW_PATH_DATA%Logs/Security_Testing.log'
                severityThreshold: debug
