import type { Database } from '../database/index.ts';
import type { EntityDefinition } from '../persistence/index.ts';
import { PersistentResource } from './persistent-resource.ts';
import type { Publication } from './publishing/target.ts';

export const persistentResourceDefinition: EntityDefinition = {
  type: PersistentResource,
  objectName: 'Millrace\\PersistentResource',
  flowName: 'Neos\\Flow\\ResourceManagement\\PersistentResource',
  cascade: ['persist', 'remove'],
  orphanRemoval: true,
  properties: {
    collectionName: { type: 'string' },
    filename: { type: 'string' },
    fileSize: { type: 'decimal', precision: 20, scale: 0, asNumber: true },
    relativePublicationPath: { type: 'string' },
    mediaType: { type: 'string', length: 100 },
    sha1: { type: 'string', length: 40 },
  },
  indexes: [{ properties: ['sha1'] }],
};

export interface ResourceRecord extends Publication {
  readonly identifier: string;
}

interface Row {
  readonly persistence_object_identifier: string;
  readonly collectionname: string;
  readonly filename: string;
  readonly mediatype: string;
  readonly sha1: string;
}

const PAGE_SIZE = 500;

/** Reads the committed rows directly: whether a file is needed must not depend on what the current user may see. */
export class ResourceRecords {
  constructor(private readonly database: Database) {}

  withContent(sha1: string): Promise<ResourceRecord[]> {
    return this.#select('sha1 = ?', sha1);
  }

  async *all(): AsyncGenerator<ResourceRecord> {
    const condition = `persistence_object_identifier > ? ORDER BY persistence_object_identifier LIMIT ${PAGE_SIZE}`;
    for (let page = await this.#select(condition, ''); page.length > 0;) {
      yield* page;
      page = await this.#select(condition, page.at(-1)!.identifier);
    }
  }

  async #select(condition: string, value: string): Promise<ResourceRecord[]> {
    const rows = await this.database.query<Row>(
      `SELECT persistence_object_identifier, collectionname, filename, mediatype, sha1
        FROM neos_flow_resourcemanagement_persistentresource WHERE ${condition}`,
      [value],
    );
    return rows.map((row) => ({
      identifier: row.persistence_object_identifier,
      collectionName: row.collectionname,
      filename: row.filename,
      mediaType: row.mediatype,
      sha1: row.sha1,
    }));
  }
}
