Default:
  frontend: 'Neos\Cache\Frontend\VariableFrontend'
  backend: 'Neos\Cache\Backend\FileBackend'
  persistent: false
