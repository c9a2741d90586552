export type { CommandResult } from './tools/cli/captured-run.ts';
export type { TestActor } from './tools/testing/acting.ts';
export { TestApplication } from './tools/testing/test-application.ts';
export { TestBrowser } from './tools/testing/test-browser.ts';
export { TestPage } from './tools/testing/test-page.ts';
