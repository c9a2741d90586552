'Neos.Flow:SystemLogger':
  className: 'Millrace\Logger'
  scope: singleton
  factoryObjectName: 'Millrace\LoggerFactory'
  factoryMethodName: get
  arguments:
    1:
      value: systemLogger

'Neos.Flow:SecurityLogger':
  className: 'Millrace\Logger'
  scope: singleton
  factoryObjectName: 'Millrace\LoggerFactory'
  factoryMethodName: get
  arguments:
    1:
      value: securityLogger
