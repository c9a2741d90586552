export { Application } from './application/application.ts';
export type { ApplicationOptions } from './core/kernel/kernel.ts';
export { MillraceError } from './base/errors/errors.ts';
export type { MaybePromise } from './base/async/maybe-promise.ts';

export { PackageManager } from './core/packages/package-manager.ts';
export type { Package } from './core/packages/package.ts';
export { ConfigurationManager, type ConfigurationType } from './core/configuration/configuration-manager.ts';
export type { Explanation } from './core/configuration/lookup.ts';
export type { Processing } from './core/configuration/processing.ts';
export type { Origin } from './core/configuration/tree.ts';
export type { UnusedSetting } from './core/configuration/unused-settings.ts';

export type { Integer } from './core/reflection/integer.ts';

export { inject, injectConfiguration, scope } from './core/objects/decorators.ts';
export { ObjectManager } from './core/objects/object-manager.ts';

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
} from './core/aop/decorators.ts';
export { JoinPoint } from './core/aop/join-point.ts';
export type { PointcutFilter } from './core/aop/pointcuts/pointcut-compiler.ts';

export { signal } from './core/signals/signal.ts';
export { SignalDispatcher } from './core/signals/signal-dispatcher.ts';

export { Collection } from './data/persistence/collection.ts';
export type { Constraint } from './data/persistence/constraint.ts';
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
} from './data/persistence/decorators.ts';
export type { Orderings } from './data/persistence/model/entity-definition.ts';
export type { EntityType } from './data/persistence/model/entity-model.ts';
export { PersistenceManager } from './data/persistence/persistence-manager.ts';
export type { QueryFilter } from './data/persistence/query-filters.ts';
export { QueryResult } from './data/persistence/query-result.ts';
export { Query } from './data/persistence/query.ts';
export { Ref } from './data/persistence/ref.ts';
export { Repository, type Criteria } from './data/persistence/repository.ts';
export { Database } from './data/database/database.ts';
export type { QueryEvent } from './data/database/query-events.ts';
export type { CommitChanges, CommitListener } from './data/persistence/writing/committer.ts';

export { DynamicRoutePart, type RoutePartContext } from './web/routing/parts/dynamic-route-part.ts';
export { route } from './web/routing/route-decorator.ts';
export type { ResolvedRoutePart } from './web/routing/parts/route-part.ts';
export { Router } from './web/routing/router.ts';
export { UriBuilder } from './web/routing/resolving/uri-builder.ts';

export { HttpRequest } from './http/messages/http-request.ts';
export { HttpResponse } from './http/messages/http-response.ts';
export type { ListeningAddress } from './http/server/listening.ts';
export type { Middleware, RequestHandler } from './http/middleware/middleware.ts';
export type { NodeHandler } from './http/server/node-adapter.ts';
export { Readiness } from './http/server/readiness.ts';
export type { RequestEvent } from './http/server/request-processor.ts';
export { UploadedFile } from './http/messages/uploaded-file.ts';

export { ActionController } from './web/mvc/controllers/action-controller.ts';
export { ActionRequest } from './web/mvc/action-request.ts';
export { Dispatcher } from './web/mvc/dispatch/dispatcher.ts';
export { FlashMessageContainer, type FlashMessage } from './web/mvc/flash-message-container.ts';
export { RestController } from './web/mvc/controllers/rest-controller.ts';
export type { View } from './web/mvc/view.ts';

export { ignoreValidation, validate, validationGroups } from './web/validation/decorators.ts';
export { ObjectValidator } from './web/validation/object-validator.ts';
export { ValidationError, ValidationResult } from './web/validation/validation-result.ts';
export type { Validator } from './web/validation/validator.ts';

export { mapRequestBody } from './web/mapping/action-parameters.ts';
export { HashService } from './core/signing/hash-service.ts';
export { MappingConfiguration } from './web/mapping/mapping-configuration.ts';
export { PropertyMapper } from './web/mapping/property-mapper.ts';
export { typeConverter, type TypeConverter } from './web/mapping/converters/type-converter.ts';

export type { CacheBackendContext } from './data/cache/built-in-backends.ts';
export type { CacheBackend, CacheEntry } from './data/cache/cache-backend.ts';
export { CacheManager, type CacheDescription } from './data/cache/cache-manager.ts';
export { Cache } from './data/cache/cache.ts';

export { Logger } from './core/log/logger.ts';
export { LoggerFactory } from './core/log/logger-factory.ts';
export type { Severity } from './core/log/severity.ts';

export { Session } from './web/session/session.ts';

export type { ResourceDirectory } from './data/resources/files/resource-directory.ts';
export { ResourceFileSystem } from './data/resources/files/resource-file-system.ts';
export type { ResourceFile } from './data/resources/files/resource-file.ts';
export { PersistentResource } from './data/resources/persistent-resource.ts';
export { ResourceManager } from './data/resources/resource-manager.ts';

export { LocaleService } from './web/i18n/locale-service.ts';
export type { PlaceholderFormatter } from './web/i18n/message-placeholders.ts';
export { Translator } from './web/i18n/translator.ts';

export { AccountFactory } from './web/security/accounts/account-factory.ts';
export { AccountRepository } from './web/security/accounts/account-repository.ts';
export { Account } from './web/security/accounts/account.ts';
export { PasswordHasher, type PasswordHashingStrategy } from './web/security/accounts/password-hasher.ts';
export { AuthenticationController } from './web/security/authentication/authentication-controller.ts';
export { AuthenticationManager } from './web/security/authentication/authentication-manager.ts';
export type { EntryPoint } from './web/security/authentication/entry-points.ts';
export type { AuthenticationProvider, ProviderConfiguration } from './web/security/authentication/provider.ts';
export type { AuthenticationToken, Credentials } from './web/security/authentication/tokens.ts';
export { skipCsrfProtection } from './web/security/csrf.ts';
export type { Interceptor } from './web/security/firewall.ts';
export { PolicyService } from './web/security/policy/policy-service.ts';
export { PrivilegeManager, type PrivilegeType } from './web/security/policy/privilege-manager.ts';
export { Role } from './web/security/policy/role.ts';
export type { RequestPattern } from './web/security/request-patterns.ts';
export { SecurityContext } from './web/security/security-context.ts';

export { JsonView } from './web/views/json/json-view.ts';
export type { TemplateOptions } from './web/views/templates/template-options.ts';
export { TemplatePaths } from './web/views/templates/template-paths.ts';
export { TemplateView, type RenderEvent } from './web/views/templates/template-view.ts';
export { requestOf } from './web/views/view-context.ts';
export { ViewFactory, type ConfigurableView } from './web/views/view-factory.ts';

export { CommandController } from './core/console/command-controller.ts';
export type { ConsoleOutput } from './core/console/console-output.ts';
