roles:
  'Neos.Flow:Everybody':
    abstract: true
  'Neos.Flow:Anonymous':
    abstract: true
  'Neos.Flow:AuthenticatedUser':
    abstract: true
