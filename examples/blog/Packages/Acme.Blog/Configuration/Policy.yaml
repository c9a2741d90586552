privilegeTargets:
  'Neos\Flow\Security\Authorization\Privilege\Method\MethodPrivilege':
    'Acme.Blog:Edit':
      matcher: 'method(Acme\Blog\Editor\Controller\.*Controller->(?!initialize).*Action())'

  'Neos\Flow\Security\Authorization\Privilege\Entity\Doctrine\EntityPrivilege':
    'Acme.Blog:SeeDrafts':
      matcher: 'isType("Acme\Blog\Domain\Model\Post") && property("draft").equals(true)'

roles:
  'Acme.Blog:Editor':
    privileges:
      - { privilegeTarget: 'Acme.Blog:Edit', permission: GRANT }
      - { privilegeTarget: 'Acme.Blog:SeeDrafts', permission: GRANT }
