export type { CommandResult } from './tools/cli/index.ts';
export { TestApplication, TestBrowser, TestPage, type TestActor } from './tools/testing/index.ts';
