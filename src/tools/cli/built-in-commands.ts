import type { CommandEntry } from '../../core/console/index.ts';

/** In the order in which the help lists them. A command's code is loaded only when it is needed. */
export const builtInCommands: readonly CommandEntry[] = [
  {
    name: 'new',
    summary: 'Write a new application',
    load: async () => (await import('../kickstart/index.ts')).newApplication,
  },
  {
    name: 'server:run',
    summary: 'Serve the application',
    load: async () => (await import('../server/index.ts')).serverRun,
  },
  {
    name: 'build',
    summary: 'Compile the classes and warm the caches for Production',
    load: async () => (await import('./commands/build.ts')).build,
  },
  {
    name: 'check',
    summary: 'Find the mistakes in configuration, classes, templates and translations',
    load: async () => (await import('../analysis/check/index.ts')).check,
  },
  {
    name: 'explain',
    summary: 'Show the route, action, privileges, advice and templates of a URL',
    load: async () => (await import('../analysis/explain/index.ts')).explain,
  },
  {
    name: 'kickstart:package',
    summary: 'Write a new package',
    aliases: ['package:create'],
    load: async () => (await import('../kickstart/index.ts')).kickstartPackage,
  },
  {
    name: 'kickstart:model',
    summary: 'Write a model and its repository',
    load: async () => (await import('../kickstart/index.ts')).kickstartModel,
  },
  {
    name: 'kickstart:controller',
    summary: 'Write a controller that creates, reads, updates and deletes',
    aliases: ['kickstart:actioncontroller'],
    load: async () => (await import('../kickstart/index.ts')).kickstartController,
  },
  {
    name: 'kickstart:command',
    summary: 'Write a command',
    aliases: ['kickstart:commandcontroller'],
    load: async () => (await import('../kickstart/index.ts')).kickstartCommand,
  },
  {
    name: 'kickstart:viewhelper',
    summary: 'Write a ViewHelper',
    load: async () => (await import('../kickstart/index.ts')).kickstartViewHelper,
  },
  {
    name: 'package:list',
    summary: 'List the packages in the order in which they load',
    load: async () => (await import('./commands/package.ts')).packageList,
  },
  {
    name: 'package:facts',
    summary: 'Write the types of a package beside its compiled classes, before it is published',
    load: async () => (await import('./commands/package-facts.ts')).packageFacts,
  },
  {
    name: 'configuration:show',
    summary: 'Show merged configuration, and where each value was set',
    load: async () => (await import('./commands/configuration.ts')).configurationShow,
  },
  {
    name: 'configuration:listtypes',
    summary: 'List the types of configuration',
    load: async () => (await import('./commands/configuration.ts')).configurationListTypes,
  },
  {
    name: 'configuration:validate',
    summary: 'Check the YAML files and the settings',
    load: async () => (await import('./commands/configuration.ts')).configurationValidate,
  },
  {
    name: 'routing:list',
    summary: 'List the routes in the order in which they are tried',
    load: async () => (await import('./commands/routing.ts')).routingList,
  },
  {
    name: 'routing:show',
    summary: 'Show one route',
    load: async () => (await import('./commands/routing.ts')).routingShow,
  },
  {
    name: 'routing:match',
    summary: 'Find the route for a URI',
    aliases: ['routing:routepath'],
    load: async () => (await import('./commands/routing.ts')).routingMatch,
  },
  {
    name: 'routing:resolve',
    summary: 'Build the URI of an action',
    aliases: ['routing:getpath'],
    load: async () => (await import('./commands/routing.ts')).routingResolve,
  },
  {
    name: 'cache:list',
    summary: 'List the caches',
    load: async () => (await import('./commands/cache.ts')).cacheList,
  },
  {
    name: 'cache:flush',
    summary: 'Empty the caches, or one of them',
    aliases: ['cache:flushone'],
    load: async () => (await import('./commands/cache.ts')).cacheFlush,
  },
  {
    name: 'cache:collectgarbage',
    summary: 'Remove expired cache entries',
    load: async () => (await import('./commands/cache.ts')).cacheCollectGarbage,
  },
  {
    name: 'cache:warmup',
    summary: 'Fill the caches of configuration and classes',
    load: async () => (await import('./commands/cache.ts')).cacheWarmup,
  },
  {
    name: 'migration:status',
    summary: 'List the migrations and their state',
    aliases: ['doctrine:migrationstatus'],
    load: async () => (await import('./commands/migration.ts')).migrationStatus,
  },
  {
    name: 'migration:generate',
    summary: 'Write a migration for what has changed in the entities',
    aliases: ['doctrine:migrationgenerate'],
    load: async () => (await import('./commands/migration.ts')).migrationGenerate,
  },
  {
    name: 'migration:run',
    summary: 'Run the pending migrations',
    aliases: ['doctrine:migrate'],
    load: async () => (await import('./commands/migration.ts')).migrationRun,
  },
  {
    name: 'migration:rollback',
    summary: 'Undo the latest migration',
    load: async () => (await import('./commands/migration.ts')).migrationRollback,
  },
  {
    name: 'migration:mark',
    summary: 'Record a migration as migrated or pending',
    aliases: ['doctrine:migrationversion'],
    load: async () => (await import('./commands/migration.ts')).migrationMark,
  },
  {
    name: 'schema:validate',
    summary: 'Compare the database with the entities',
    aliases: ['doctrine:validate'],
    load: async () => (await import('./commands/migration.ts')).schemaValidate,
  },
  {
    name: 'schema:update',
    summary: 'Add the tables and columns that the database lacks',
    aliases: ['doctrine:create', 'doctrine:update'],
    load: async () => (await import('./commands/migration.ts')).schemaUpdate,
  },
  {
    name: 'resource:publish',
    summary: 'Copy the public files to their targets',
    load: async () => (await import('./commands/resource.ts')).resourcePublish,
  },
  {
    name: 'resource:clean',
    summary: 'Remove abandoned uploads, and find missing content',
    load: async () => (await import('./commands/resource.ts')).resourceClean,
  },
  {
    name: 'security:showeffectivepolicy',
    summary: 'Show what some roles may do',
    load: async () => (await import('./commands/security.ts')).showEffectivePolicy,
  },
  {
    name: 'security:showunprotectedactions',
    summary: 'List the actions that no privilege target covers',
    load: async () => (await import('./commands/security.ts')).showUnprotectedActions,
  },
  {
    name: 'account:create',
    summary: 'Create an account with a password',
    load: async () => (await import('./commands/account.ts')).accountCreate,
  },
  {
    name: 'signal:list',
    summary: 'List the signals and their slots',
    aliases: ['signal:listconnected'],
    load: async () => (await import('./commands/signal.ts')).signalList,
  },
  {
    name: 'aop:show',
    summary: 'Show what each pointcut matches',
    load: async () => (await import('./commands/aop.ts')).aopShow,
  },
  {
    name: 'help',
    summary: 'List the commands, or describe one',
    load: async () => (await import('./commands/help.ts')).helpOn(builtInCommands),
  },
  {
    name: 'version',
    summary: "Print Millrace's version",
    load: async () => (await import('./commands/help.ts')).version,
  },
];
