export { MillraceError } from './base/errors/index.ts';
export type { MaybePromise } from './base/async/index.ts';
export type { ApplicationOptions } from './core/kernel/index.ts';
export { PackageManager, type Package } from './core/packages/index.ts';
export {
  ConfigurationManager,
  type ConfigurationType,
  type Explanation,
  type Origin,
  type Processing,
  type UnusedSetting,
} from './core/configuration/index.ts';
export {
  Logger,
  LoggerFactory,
  type LogBackend,
  type LogBackendContext,
  type LogEntry,
  type Severity,
} from './core/log/index.ts';
export type { Integer } from './core/reflection/index.ts';
export { signal, SignalDispatcher } from './core/signals/index.ts';
export { inject, injectConfiguration, ObjectManager, scope } from './core/objects/index.ts';
export {
  after,
  afterReturning,
  afterThrowing,
  around,
  aspect,
  before,
  defineAnnotation,
  introduce,
  JoinPoint,
  pointcut,
  type PointcutFilter,
} from './core/aop/index.ts';
export { HashService } from './core/signing/index.ts';
export { CommandController, type ConsoleOutput } from './core/console/index.ts';
export {
  HttpRequest,
  HttpResponse,
  Readiness,
  UploadedFile,
  type ListeningAddress,
  type Middleware,
  type NodeHandler,
  type RequestEvent,
  type RequestHandler,
} from './http/index.ts';
export { Database, type QueryEvent } from './data/database/index.ts';
export {
  Collection,
  column,
  entity,
  identifier,
  identity,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  PersistenceManager,
  Query,
  QueryResult,
  Ref,
  Repository,
  transient,
  valueObject,
  version,
  type CommitChanges,
  type CommitListener,
  type Constraint,
  type Criteria,
  type EntityType,
  type Orderings,
  type QueryFilter,
} from './data/persistence/index.ts';
export {
  Cache,
  CacheManager,
  type CacheBackend,
  type CacheBackendContext,
  type CacheDescription,
  type CacheEntry,
} from './data/cache/index.ts';
export {
  PersistentResource,
  ResourceFileSystem,
  ResourceManager,
  type ResourceDirectory,
  type ResourceFile,
  type ResourceResponseOptions,
  type StorageBackend,
  type StorageBackendContext,
  type StorageContent,
} from './data/resources/index.ts';
export { LocaleService, Translator, type PlaceholderFormatter } from './web/i18n/index.ts';
export { Session } from './web/session/index.ts';
export {
  ignoreValidation,
  ObjectValidator,
  validate,
  ValidationError,
  validationGroups,
  ValidationResult,
  type Validator,
} from './web/validation/index.ts';
export {
  MappingConfiguration,
  mapRequestBody,
  PropertyMapper,
  typeConverter,
  type TypeConverter,
} from './web/mapping/index.ts';
export {
  DynamicRoutePart,
  route,
  Router,
  UriBuilder,
  type ResolvedRoutePart,
  type RoutePartContext,
} from './web/routing/index.ts';
export {
  ActionController,
  ActionRequest,
  Dispatcher,
  FlashMessageContainer,
  RestController,
  type FlashMessage,
  type View,
} from './web/mvc/index.ts';
export {
  JsonView,
  requestOf,
  TemplatePaths,
  TemplateView,
  ViewFactory,
  type ConfigurableView,
  type RenderEvent,
  type TemplateOptions,
} from './web/views/index.ts';
export {
  Account,
  AccountFactory,
  AccountRepository,
  AuthenticationController,
  AuthenticationManager,
  PasswordHasher,
  PolicyService,
  PrivilegeManager,
  Role,
  SecurityContext,
  skipCsrfProtection,
  type AuthenticationProvider,
  type AuthenticationToken,
  type Credentials,
  type EntryPoint,
  type Interceptor,
  type PasswordHashingStrategy,
  type PrivilegeType,
  type ProviderConfiguration,
  type RequestPattern,
} from './web/security/index.ts';
export { Application } from './application/index.ts';
