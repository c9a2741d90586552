- name: Front page
  uriPattern: ''
  defaults: { '@package': Acme.Blog, '@controller': Post, '@action': index, '@format': html }
  appendExceedingArguments: true
  httpMethods: [GET]

- name: Post
  uriPattern: 'posts/{post}'
  defaults: { '@package': Acme.Blog, '@controller': Post, '@action': show, '@format': html }
  routeParts:
    post: &post
      objectType: Acme\Blog\Domain\Model\Post
      uriPattern: '{date:Y}/{title}'
      createOnPersist: true
  httpMethods: [GET]

- name: Category
  uriPattern: 'categories/{category}'
  defaults: { '@package': Acme.Blog, '@controller': Post, '@action': category, '@format': html }
  routeParts:
    category: { objectType: Acme\Blog\Domain\Model\Category, createOnPersist: true }
  httpMethods: [GET]

- name: Tag
  uriPattern: 'tags/{tag}'
  defaults: { '@package': Acme.Blog, '@controller': Post, '@action': tag, '@format': html }
  routeParts:
    tag: { objectType: Acme\Blog\Domain\Model\Tag, createOnPersist: true }
  httpMethods: [GET]

- name: New comment
  uriPattern: 'comments/{post}'
  defaults: { '@package': Acme.Blog, '@controller': Comment, '@action': create, '@format': html }
  routeParts: { post: *post }
  httpMethods: [POST]

- name: Login form
  uriPattern: 'login'
  defaults: { '@package': Acme.Blog, '@controller': Login, '@action': login, '@format': html }
  httpMethods: [GET]

- name: Login
  uriPattern: 'login'
  defaults: { '@package': Acme.Blog, '@controller': Login, '@action': authenticate, '@format': html }
  httpMethods: [POST]

- name: Logout
  uriPattern: 'logout'
  defaults: { '@package': Acme.Blog, '@controller': Login, '@action': logout, '@format': html }
  httpMethods: [POST]

- name: Editor
  uriPattern: 'editor(/{@action})'
  defaults: { '@package': Acme.Blog, '@subpackage': Editor, '@controller': Post, '@action': index, '@format': html }
  appendExceedingArguments: true

- name: API
  uriPattern: 'api/posts'
  defaults: { '@package': Acme.Blog, '@subpackage': Api, '@controller': Post, '@action': index, '@format': json }
  httpMethods: [GET]

- name: API, one post
  uriPattern: 'api/posts/{post}'
  defaults: { '@package': Acme.Blog, '@subpackage': Api, '@controller': Post, '@action': show, '@format': json }
  routeParts: { post: *post }
  httpMethods: [GET]
