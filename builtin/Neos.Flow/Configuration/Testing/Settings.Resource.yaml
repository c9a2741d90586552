Neos:
  Flow:
    resource:
      # Tests have a database of their own, so their rows must not decide which of the real files go.
      storages:
        defaultPersistentResourcesStorage:
          storageOptions:
            path: '%FLOW_PATH_DATA%Persistent/Test/Resources/'
      targets:
        localWebDirectoryPersistentResourcesTarget:
          targetOptions:
            path: '%FLOW_PATH_WEB%_Resources/Testing/Persistent/'
