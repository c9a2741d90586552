export { readCatalog } from './read-catalog.ts';
