export { serverRun } from './command.ts';
