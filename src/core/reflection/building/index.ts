export { buildPackageFacts } from './build-classes.ts';
