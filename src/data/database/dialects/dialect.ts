import type { BackendOptions, ConnectionOptions } from '../connection-options.ts';
import type { Driver } from '../driver.ts';
import type { CatalogQueries } from '../schema/actual-schema.ts';
import type { ColumnTypes } from '../schema/column-types.ts';
import type { SchemaStatements } from '../schema/schema-statements.ts';
import type { Engine } from './engine.ts';
import type { QuerySyntax } from './query-syntax.ts';

/** All that one database engine does its own way. Other code asks it, and never tests the engine's name. */
export interface Dialect {
  readonly engine: Engine;
  /** The engine's name in messages. */
  readonly title: string;
  /** What it is called in the setting `driver`, and as the scheme of a URL. */
  readonly driverNames: RegExp;
  /** The names of the `backendOptions` that it takes, beyond those for every engine. */
  readonly options: readonly string[];
  /** Flow's name for the folder of its migrations. */
  readonly migrationFolder: string;
  /** Whether it runs within our process, on a file, and not as a server. */
  readonly isEmbedded: boolean;
  /** Whether rolling back undoes changes to the schema. */
  readonly supportsTransactionalDdl: boolean;
  readonly syntax: QuerySyntax;
  readonly columnTypes: ColumnTypes;
  readonly catalog: CatalogQueries;
  readonly ddl: SchemaStatements;
  /** Reads a URL that has a form of the engine's own. Undefined for any other URL. */
  optionsInUrl?(url: string): BackendOptions | undefined;
  /** Loads the engine's client, which nothing else may import. */
  openDriver(options: ConnectionOptions): Promise<Driver>;
}
