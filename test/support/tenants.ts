// An application in which tenants share a board, and one matcher keeps them apart. Its code is careless on purpose.
import { domainFiles } from './domain.ts';
import type { Files } from './project.ts';
import { ENTITY, METHOD } from './security.ts';

export const MODEL = 'Acme\\Site\\Domain\\Model';

const domain = domainFiles(
  'Acme.Site',
  {
    Board: `@entity() export class Board {
      @oneToMany({ mappedBy: 'board' }) projects: Project[] = [];
      @manyToMany() tasks = new Collection<Task>(this);
      featured: Project | null = null;
      pinned = new Ref<Task | null>();
    }`,
    Tenant: `@entity() export class Tenant { login = ''; name = ''; board: Board | null = null; }`,
    Project: `import { validate } from 'millrace';
    @entity() @validate('UniqueEntity') export class Project {
      @identity() title = '';
      summary = '';
      tenant: Tenant | null = null;
      board: Board | null = null;
      @oneToMany({ mappedBy: 'project' }) tasks = new Collection<Task>(this);
      @oneToMany({ mappedBy: 'project' }) notes = new Collection<Note>(this);
    }`,
    Task: `@entity() export class Task { title = ''; project: Project | null = null; }`,
    Note: `@entity() export class Note { text = ''; project: Project | null = null; }`,
  },
  ['Board', 'Tenant', 'Project', 'Task'],
);

const OTHER_TENANTS = [
  `isType("${MODEL}\\Tenant") && property("__identity") != "context.visitor.tenantIdentifier"`,
  `isType("${MODEL}\\Project") && property("tenant") != "context.visitor.tenant"`,
  `isType("${MODEL}\\Task") && property("project.tenant") != "context.visitor.tenant"`,
].join(' || ');

const policy = {
  privilegeTargets: {
    [ENTITY]: { 'Acme.Site:Others': { matcher: OTHER_TENANTS, operations: ['read', 'create', 'update', 'delete'] } },
    [METHOD]: {
      'Acme.Site:Judged': {
        matcher:
          'method(Acme\\Site\\Controller\\BoardController->judgedAction(board.pinned.project.summary == "none"))',
      },
    },
  },
};

const ROUTES = `
- uriPattern: 'projects/{project}'
  defaults: { '@package': Acme.Site, '@controller': Project, '@action': show, '@format': html }
  httpMethods: [GET]
  routeParts:
    project: { objectType: ${MODEL}\\Project, createOnPersist: true }
- uriPattern: 'tasks/{task}'
  defaults: { '@package': Acme.Site, '@controller': Project, '@action': task, '@format': html }
  routeParts:
    task: { objectType: ${MODEL}\\Task }
- uriPattern: ''
  defaults: { '@package': Acme.Site, '@controller': Login, '@action': who, '@format': html }
- uriPattern: 'do/{@controller}/{@action}'
  defaults: { '@package': Acme.Site, '@format': html }
  appendExceedingArguments: true
`;

const IMPORTS = `import { ActionController, JsonView, PersistenceManager, SecurityContext, Session, scope } from 'millrace';
  ${['Board', 'Tenant', 'Project', 'Task', 'Note'].map((name) => `import { ${name} } from '%/Domain/Model/${name}.ts';`).join('\n')}
  import { ProjectRepository } from '%/Domain/Repository/ProjectRepository.ts';`;

const VISITOR = `${IMPORTS.replaceAll('%', '.')}
  @scope('request')
  export class Visitor {
    #tenant: Promise<Tenant | null> | undefined;
    constructor(private readonly persistence: PersistenceManager, private readonly security: SecurityContext) {}
    getTenant(): Promise<Tenant | null> {
      const query = this.persistence.createQuery(Tenant);
      const login = this.security.account?.accountIdentifier ?? '';
      return (this.#tenant ??= query.matching(query.equals('login', login)).execute().first());
    }
    async getTenantIdentifier() { return this.persistence.identifierOf(await this.getTenant()) ?? null; }
  }`;

const controller = (name: string, members: string): string => `${IMPORTS.replaceAll('%', '..')}
  import { Visitor } from '../Visitor.ts';
  export class ${name}Controller extends ActionController {
    constructor(
      private readonly persistence: PersistenceManager,
      private readonly security: SecurityContext,
      private readonly session: Session,
      private readonly projects: ProjectRepository,
      private readonly visitor: Visitor,
    ) { super(); }
    private async any<T extends object>(type: new () => T, id: string): Promise<T> {
      return (await this.security.withoutAuthorizationChecks(() => this.persistence.findByIdentifier(type, id)))!;
    }
    ${members}
  }`;

const BOARD = `
  private async describe(board: Board) {
    const tasks = [...(await board.tasks), await board.pinned];
    const projects = [...board.projects, board.featured, ...tasks.map((task) => task?.project)];
    return JSON.stringify([tasks.map((task) => task?.title), projects.map((one) => [one?.summary, one?.tenant?.name])]);
  }
  showAction(board: Board) { this.view.assign('board', board); }
  describeAction(board: Board) { return this.describe(board); }
  judgedAction(board: Board) { return this.describe(board); }
  async globalAction() {
    await this.projects.countAll();
    return this.describe((await this.visitor.getTenant())!.board!);
  }
  async afterBlockAction(id: string) {
    const board = await this.any(Board, id);
    await this.security.withoutAuthorizationChecks(() => Promise.all([board.tasks, board.pinned]));
    return this.describe((await this.persistence.findByIdentifier(Board, id))!);
  }
  async besideBlockAction(id: string) {
    const [, boards] = await Promise.all([this.any(Board, id), this.persistence.createQuery(Board).execute()]);
    return this.describe(boards[0]!);
  }
  async iterateAction() {
    let text = '';
    for await (const board of this.persistence.createQuery(Board).execute()) text += await this.describe(board);
    for await (const project of this.projects.findAll()) text += project.summary;
    return text;
  }
  async saveAction(board: Board) {
    await this.describe(board);
    this.persistence.update(board);
    return 'saved';
  }
  failAction(board: Board) { throw new Error(board.projects.map((project) => project.summary).join()); }`;

const PROJECT = `
  showAction(project: Project) { return project.summary; }
  taskAction(task: Task) { return task.title; }
  indexAction() { this.view.assign('projects', this.projects.findAll()); }
  async findAction(id: string, title: string) {
    const tasks = this.persistence.createQuery(Task);
    const found = [
      await this.projects.findByIdentifier(id),
      await this.projects.findOneBy({ title }),
      ...(await this.projects.findBy({ title }, { 'tenant.name': 'ASC' })),
      ...(await tasks.matching(tasks.equals('project', id)).execute()).map((task) => ({ summary: task.title })),
    ];
    return found.map((project) => project?.summary ?? '').join('');
  }
  async countAction(title: string) {
    const boards = this.persistence.createQuery(Board);
    const throughBoard = await boards.matching(boards.equals('projects.title', title)).count();
    return [await this.projects.countAll(), await this.projects.countBy({ title }), throughBoard];
  }
  linkAction(id: string) { return this.redirect('show', { project: { __identity: id } }); }
  async rememberAction(id: string) { this.session.set('project', await this.any(Project, id)); return 'kept'; }
  async recallAction() { return (await this.session.get<Project>('project'))?.summary ?? 'nothing'; }
  newAction() {
    this.view.assign('boards', this.persistence.createQuery(Board).execute());
    this.view.assign('tenants', this.persistence.createQuery(Tenant).execute());
  }
  createAction(project: Project) { this.projects.add(project); return 'created'; }
  initializeEditAction() {
    this.mapping('task').allowAllProperties().allowModification();
    this.mapping('task').forProperty('project').allowAllProperties().allowModification();
  }
  editAction(task: Task) { this.persistence.update(task); this.projects.update(task.project!); return task.project!.summary; }`;

const API = `
  protected override readonly defaultViewObjectName = JsonView;
  indexAction() {
    const project = { _descend: { tenant: {} } };
    const board = { _descend: { featured: project, projects: { _descendAll: project }, tasks: { _descendAll: {} } } };
    (this.view as JsonView).setConfiguration({ value: { _descendAll: board } });
    this.view.assign('value', this.persistence.createQuery(Board).execute());
  }`;

const WRITE = `
  async renameAction(project: string, text: string) { this.projects.update(Object.assign(await this.any(Project, project), { summary: text })); return 'done'; }
  async giveAction(project: string, tenant: string) {
    this.projects.update(Object.assign(await this.any(Project, project), { tenant: await this.any(Tenant, tenant) }));
    return 'done';
  }
  async addTaskAction(project: string, text: string) {
    this.persistence.add(Object.assign(new Task(), { title: text, project: await this.any(Project, project) }));
    return 'done';
  }
  async moveTaskAction(task: string, project: string) {
    const target = await this.any(Project, project);
    target.tasks.add(await this.any(Task, task));
    this.projects.update(target);
    return 'done';
  }
  async removeTaskAction(task: string) { this.persistence.remove(await this.any(Task, task)); return 'done'; }
  async addNoteAction(project: string, text: string) {
    this.persistence.add(Object.assign(new Note(), { text, project: await this.any(Project, project) }));
    return 'done';
  }
  editNoteAction(note: Note, text: string) { this.persistence.update(Object.assign(note, { text })); return 'done'; }
  takeNoteAction(note: Note, project: Project) { this.persistence.update(Object.assign(note, { project })); return 'done'; }
  removeNoteAction(note: Note) { this.persistence.remove(note); return 'done'; }`;

const TEMPLATES = {
  'Board/Show': `{board.featured.summary} {board.pinned.title}
    <f:for each="{board.projects}" as="project">
      <f:link.action controller="Project" action="show" arguments="{project: project}">{project.summary}</f:link.action>
      <f:for each="{project.tasks}" as="task">{task.title}</f:for> <f:for each="{project.notes}" as="note">{note.text}</f:for>
    </f:for>
    <f:widget.paginate objects="{board.tasks}" as="page"><f:for each="{page}" as="task">{task.title}</f:for></f:widget.paginate>`,
  'Project/Index': `<f:widget.paginate objects="{projects}" as="page" widgetId="list" configuration="{itemsPerPage: 1}">
      <f:for each="{page}" as="project">{project.summary}</f:for>
    </f:widget.paginate>
    <input id="search"><f:widget.autocomplete for="search" objects="{projects}" searchProperty="summary" widgetId="search" />`,
  'Project/New': `<f:for each="{boards}" as="board"><f:for each="{board.projects}" as="project">{project.summary}</f:for></f:for>
    <f:form action="create" objectName="project">
      <f:form.textfield property="title" /><f:form.select property="tenant" options="{tenants}" optionLabelField="name" />
    </f:form>`,
};

const inPackage: Files = {
  'Configuration/Policy.yaml': JSON.stringify(policy),
  'Configuration/Settings.yaml': "Neos: { Flow: { aop: { globalObjects: { visitor: 'Acme\\Site\\Visitor' } } } }",
  'Classes/Visitor.ts': VISITOR,
  'Classes/Controller/BoardController.ts': controller('Board', BOARD),
  'Classes/Controller/ProjectController.ts': controller('Project', PROJECT),
  'Classes/Controller/ApiController.ts': controller('Api', API),
  'Classes/Controller/WriteController.ts': controller('Write', WRITE),
  'Classes/Controller/LoginController.ts': `import { AuthenticationController, SecurityContext } from 'millrace';
    export class LoginController extends AuthenticationController {
      constructor(private readonly security: SecurityContext) { super(); }
      whoAction() { return { csrfToken: this.security.csrfToken }; }
    }`,
  ...Object.fromEntries(
    Object.entries(TEMPLATES).map(([name, text]) => [`Resources/Private/Templates/${name}.html`, text]),
  ),
};

export const tenantFiles: Files = {
  ...domain,
  'Configuration/Routes.yaml': ROUTES,
  ...Object.fromEntries(Object.entries(inPackage).map(([path, text]) => [`Packages/Acme.Site/${path}`, text])),
};
