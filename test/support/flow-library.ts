// The library whose database Flow wrote, as a whole application in Flow's layout and idioms.
import { libraryFiles } from './library.ts';
import { createProject } from './project.ts';
import { METHOD, PASSWORD, USERNAME } from './security.ts';

const ROUTES = `
- uriPattern: books
  defaults: { '@package': Acme.Library, '@controller': Book, '@action': index, '@format': html }
  appendExceedingArguments: true
- uriPattern: 'books/{book}'
  defaults: { '@package': Acme.Library, '@controller': Book, '@action': show, '@format': html }
  routeParts:
    book: { objectType: Acme\\Library\\Domain\\Model\\Book, uriPattern: '{publishedAt:Y}/{title}' }
- uriPattern: catalogue
  defaults: { '@package': Acme.Library, '@controller': Book, '@format': html }
  appendExceedingArguments: true
- uriPattern: 'flow/<FlowSubroutes>'
  subRoutes:
    FlowSubroutes: { package: Neos.Flow }
`;

const SETTINGS = `
Neos:
  Flow:
    i18n: { defaultLocale: de }
    http:
      middlewares:
        early: { position: before poweredByHeader, middleware: Acme\\Library\\Http\\CountingMiddleware }
        late: { position: end, middleware: Acme\\Library\\Http\\CountingMiddleware }
    error:
      exceptionHandler:
        renderingGroups:
          denied:
            matchingExceptionClassNames: [Neos\\Flow\\Security\\Exception\\AccessDeniedException]
            options: { templatePathAndFilename: 'resource://Acme.Library/Private/Denied.html' }
    security:
      authentication:
        providers:
          DefaultProvider:
            provider: PersistedUsernamePasswordProvider
            entryPoint: WebRedirect
            entryPointOptions:
              routeValues: { '@package': Acme.Library, '@controller': Login, '@action': index }
`;

const POLICY = `
privilegeTargets:
  '${METHOD}':
    Edit:
      matcher: 'method(Acme\\Library\\Controller\\.*Controller->(edit|update|delete)Action())'
    Logout:
      matcher: 'method(Neos\\Flow\\Security\\Authentication\\Controller\\AbstractAuthenticationController->logoutAction())'
roles:
  'Acme.Library:Librarian':
    label: Head librarian
    privileges: [{ privilegeTarget: Edit, permission: GRANT }]
`;

const IMPORTS = `import { ActionController, AuthenticationController, inject, PersistenceManager, SecurityContext, validate } from 'millrace';
  ${['Author', 'Book', 'Tag'].map((name) => `import { ${name} } from '../Domain/Model/${name}.ts';`).join('\n')}`;

const CLASSES = {
  'Http/CountingMiddleware.ts': `export class CountingMiddleware {
    async process(request, next) {
      const response = await next(request);
      return response.setHeader('x-passed', String(Number(response.header('x-passed') ?? 0) + 1));
    }
  }`,
  'Admin/Controller/BookController.ts': `import { ActionController } from 'millrace';
    export class BookController extends ActionController { indexAction() { return '<h1>Admin</h1>'; } }`,
  'Controller/LoginController.ts': `${IMPORTS}
    export class LoginController extends AuthenticationController {
      @inject() security!: SecurityContext;
      indexAction() { this.view.assign('account', this.security.account); }
    }`,
  'Controller/BookController.ts': `${IMPORTS}
    export class BookController extends ActionController {
      @inject() store!: PersistenceManager;
      protected initializeView(view) {
        const all = (type, order) => this.store.createQuery(type).setOrderings({ [order]: 'ASC' }).execute();
        view.assignMultiple({ books: all(Book, 'publishedAt'), authors: all(Author, 'fullName'), tags: all(Tag, 'label') });
      }
      indexAction() {}
      showAction(book: Book) { this.view.assign('book', book); }
      editAction(book: Book) { this.view.assign('book', book); }
      @validate('book.title', 'NotEmpty')
      updateAction(book: Book) { this.store.update(book); return this.redirect('show', { book }); }
      countAction() { return '<h1>Count</h1>'; }
    }`,
  'Controller/AuthorController.ts': `${IMPORTS}
    export class AuthorController extends ActionController {
      @inject() store!: PersistenceManager;
      editAction(author: Author) { this.view.assignMultiple({ author, books: this.store.createQuery(Book).execute() }); }
      async updateAction(author: Author) {
        this.store.update(author);
        for (const book of await author.books) this.store.update(book);
        return this.redirect('edit', { author });
      }
    }`,
};

const PRIVATE_RESOURCES = {
  'Denied.html': '<h1>Not for you</h1>',
  'Templates/Login/Index.html': `<f:flashMessages />
    <f:form action="authenticate"><input name="${USERNAME}"><input name="${PASSWORD}"></f:form>
    <f:if condition="{account.active}"><f:for each="{account.roles}" as="role" key="id"><p>{id}: {role.label}</p></f:for></f:if>`,
  'Templates/Book/Index.html': `<h1>{books.first.title}</h1>
    <f:widget.paginate objects="{books}" as="page" configuration="{itemsPerPage: 2}">
      <f:for each="{page}" as="book">
        <p><f:link.action action="show" arguments="{book: book}">{book.title}</f:link.action>{f:if(condition: book.tags.empty, then: '!')}</p>
      </f:for>
    </f:widget.paginate>
    <f:widget.autocomplete for="search" objects="{books}" searchProperty="title" />
    <f:link.action action="index" subpackage="Admin">Admin</f:link.action>
    <f:link.action action="count">Count</f:link.action>`,
  'Templates/Book/Show.html': `<h1>{book.title}</h1><address>{book.author.fullName}</address>
    <f:for each="{book.tags}" as="tag"><li>{tag.label}</li></f:for>
    <f:link.email email="{book.blurb}">Blurb</f:link.email><f:link.external uri="{book.blurb}" />{f:uri.email(email: book.blurb)}
    <f:if condition="{book.sample}"><a href="{f:uri.resource(resource: book.sample)}">Sample</a></f:if>
    <f:link.action action="edit" arguments="{book: book}">Edit</f:link.action>
    <f:if condition="{book.author}"><f:link.action action="edit" controller="Author" arguments="{author: book.author}">Author</f:link.action></f:if>`,
  'Templates/Book/Edit.html': `<f:form action="update" object="{book}" objectName="book" enctype="multipart/form-data">
      <f:form.textfield property="title" />
      <f:form.select property="author" options="{authors}" optionLabelField="fullName" prependOptionLabel="Nobody" />
      <f:form.select property="tags" options="{tags}" optionLabelField="label" multiple="multiple" />
      <f:form.upload property="sample" />
    </f:form>`,
  'Templates/Author/Edit.html': `<f:for each="{author.books}" as="book"><li>{book.title}</li></f:for>
    <f:form id="choose" action="update" object="{author}" name="author">
      <f:form.select property="books" options="{books}" optionLabelField="title" multiple="1" />
    </f:form>
    <f:form id="rename" action="update" object="{author}" name="author"><f:form.textfield property="books.0.title" /></f:form>`,
};

/** The package has a `composer.json` alone, and its classes are laid out for psr-0. */
export function createFlowLibrary(): string {
  const models = Object.entries(libraryFiles).map(([path, source]) => [path.split('/Classes/')[1], source]);
  const files = [
    ['composer.json', JSON.stringify({ type: 'neos-package', autoload: { 'psr-0': { 'Acme\\Library': 'Classes' } } })],
    ['Configuration/Settings.yaml', SETTINGS],
    ['Configuration/Policy.yaml', POLICY],
    ...[...models, ...Object.entries(CLASSES)].map(([path, source]) => [`Classes/Acme/Library/${path}`, source]),
    ...Object.entries(PRIVATE_RESOURCES).map(([path, source]) => [`Resources/Private/${path}`, source]),
  ];
  const inPackage = files.map(([path, source]) => [`Packages/Application/Acme.Library/${path}`, source]);
  return createProject({ 'Configuration/Routes.yaml': ROUTES, ...Object.fromEntries(inPackage) }, []);
}
