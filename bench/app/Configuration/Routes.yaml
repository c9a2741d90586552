- uriPattern: 'hello/{name}'
  defaults: { '@package': Acme.Bench, '@controller': Hello, '@action': greet, '@format': html }

- uriPattern: 'posts'
  defaults: { '@package': Acme.Bench, '@controller': Post, '@action': index, '@format': html }

- uriPattern: 'posts/{post}'
  defaults: { '@package': Acme.Bench, '@controller': Post, '@action': show, '@format': html }
  routeParts:
    post:
      objectType: Acme\Bench\Domain\Model\Post
      uriPattern: '{title}'
      createOnPersist: true
