Neos:
  Flow:
    log:
      psr3:
        'Neos\Flow\Log\PsrLoggerFactory':
          systemLogger:
            default:
              options:
                logFileURL: '%FLOW_PATH_DATA%Logs/System_Development.log'
                severityThreshold: debug
          securityLogger:
            default:
              options:
                logFileURL: '%FLOW_PATH_DATA%Logs/Security_Development.log'
                severityThreshold: debug
