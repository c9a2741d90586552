export { Application } from './application/application.ts';
export type { ApplicationOptions } from './application/kernel.ts';
export { MillraceError } from './common/errors.ts';
export type { MaybePromise } from './common/maybe-promise.ts';

export { PackageManager } from './packages/package-manager.ts';
export type { Package } from './packages/package.ts';
export { ConfigurationManager, type ConfigurationType } from './configuration/configuration-manager.ts';
export type { Explanation } from './configuration/lookup.ts';
export type { Processing } from './configuration/processing.ts';
export type { Origin } from './configuration/tree.ts';
export type { UnusedSetting } from './configuration/unused-settings.ts';

export type { Integer } from './reflection/integer.ts';

export { inject, injectConfiguration, scope } from './objects/decorators.ts';
export { ObjectManager } from './objects/object-manager.ts';

export {
  after,
  afterReturning,
  afterThrowing,
  around,
  aspect,
  before,
  defineAnnotation,
  introduce,
  pointcut,
} from './aop/decorators.ts';
export { JoinPoint } from './aop/join-point.ts';
export type { PointcutFilter } from './aop/pointcut-compiler.ts';

export { signal } from './signals/signal.ts';
export { SignalDispatcher } from './signals/signal-dispatcher.ts';

export { Collection } from './persistence/collection.ts';
export type { Constraint } from './persistence/constraint.ts';
export {
  column,
  entity,
  identifier,
  identity,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  transient,
  valueObject,
  version,
} from './persistence/decorators.ts';
export type { Orderings } from './persistence/model/entity-definition.ts';
export type { EntityType } from './persistence/model/entity-model.ts';
export { PersistenceManager } from './persistence/persistence-manager.ts';
export type { QueryFilter } from './persistence/query-filters.ts';
export { QueryResult } from './persistence/query-result.ts';
export { Query } from './persistence/query.ts';
export { Ref } from './persistence/ref.ts';
export { Repository, type Criteria } from './persistence/repository.ts';
export { Database } from './persistence/sql/database.ts';
export type { QueryEvent } from './persistence/sql/query-events.ts';
export type { CommitChanges, CommitListener } from './persistence/writing/committer.ts';

export { DynamicRoutePart, type RoutePartContext } from './routing/dynamic-route-part.ts';
export { route } from './routing/route-decorator.ts';
export type { ResolvedRoutePart } from './routing/route-part.ts';
export { Router } from './routing/router.ts';
export { UriBuilder } from './routing/uri-builder.ts';

export { HttpRequest } from './http/http-request.ts';
export { HttpResponse } from './http/http-response.ts';
export type { ListeningAddress } from './http/listening.ts';
export type { Middleware, RequestHandler } from './http/middleware.ts';
export type { NodeHandler } from './http/node-adapter.ts';
export { Readiness } from './http/readiness.ts';
export type { RequestEvent } from './http/request-processor.ts';
export { UploadedFile } from './http/uploaded-file.ts';

export { ActionController } from './mvc/action-controller.ts';
export { ActionRequest } from './mvc/action-request.ts';
export { Dispatcher } from './mvc/dispatcher.ts';
export { FlashMessageContainer, type FlashMessage } from './mvc/flash-message-container.ts';
export { RestController } from './mvc/rest-controller.ts';
export type { View } from './mvc/view.ts';

export { ignoreValidation, validate, validationGroups } from './validation/decorators.ts';
export { ObjectValidator } from './validation/object-validator.ts';
export { ValidationError, ValidationResult } from './validation/validation-result.ts';
export type { Validator } from './validation/validator.ts';

export { mapRequestBody } from './property-mapping/action-parameters.ts';
export { HashService } from './property-mapping/hash-service.ts';
export { MappingConfiguration } from './property-mapping/mapping-configuration.ts';
export { PropertyMapper } from './property-mapping/property-mapper.ts';
export { typeConverter, type TypeConverter } from './property-mapping/type-converter.ts';

export type { CacheBackendContext } from './cache/built-in-backends.ts';
export type { CacheBackend, CacheEntry } from './cache/cache-backend.ts';
export { CacheManager, type CacheDescription } from './cache/cache-manager.ts';
export { Cache } from './cache/cache.ts';

export { Logger } from './log/logger.ts';
export { LoggerFactory } from './log/logger-factory.ts';
export type { Severity } from './log/severity.ts';

export { Session } from './session/session.ts';

export type { ResourceDirectory } from './resources/files/resource-directory.ts';
export { ResourceFileSystem } from './resources/files/resource-file-system.ts';
export type { ResourceFile } from './resources/files/resource-file.ts';
export { PersistentResource } from './resources/persistent-resource.ts';
export { ResourceManager } from './resources/resource-manager.ts';

export { LocaleService } from './i18n/locale-service.ts';
export type { PlaceholderFormatter } from './i18n/placeholders.ts';
export { Translator } from './i18n/translator.ts';

export { AccountFactory } from './security/accounts/account-factory.ts';
export { AccountRepository } from './security/accounts/account-repository.ts';
export { Account } from './security/accounts/account.ts';
export { PasswordHasher, type PasswordHashingStrategy } from './security/accounts/password-hasher.ts';
export { AuthenticationController } from './security/authentication/authentication-controller.ts';
export { AuthenticationManager } from './security/authentication/authentication-manager.ts';
export type { EntryPoint } from './security/authentication/entry-points.ts';
export type { AuthenticationProvider, ProviderConfiguration } from './security/authentication/provider.ts';
export type { AuthenticationToken, Credentials } from './security/authentication/tokens.ts';
export { skipCsrfProtection } from './security/csrf.ts';
export type { Interceptor } from './security/firewall.ts';
export { PolicyService } from './security/policy/policy-service.ts';
export { PrivilegeManager, type PrivilegeType } from './security/policy/privilege-manager.ts';
export { Role } from './security/policy/role.ts';
export type { RequestPattern } from './security/request-patterns.ts';
export { SecurityContext } from './security/security-context.ts';

export { JsonView } from './views/json-view.ts';
export type { TemplateOptions } from './views/template-options.ts';
export { TemplatePaths } from './views/template-paths.ts';
export { TemplateView, type RenderEvent } from './views/template-view.ts';
export { requestOf } from './views/view-context.ts';
export { ViewFactory, type ConfigurableView } from './views/view-factory.ts';

export { CommandController } from './cli/command-controller.ts';
export type { ConsoleOutput } from './cli/console-output.ts';
