export type { CommandResult } from '../cli/captured-run.ts';
export type { TestActor } from './acting.ts';
export type { FieldValue } from './form-data.ts';
export { TestApplication, type TestBrowserOptions, type TestCommandOptions } from './test-application.ts';
export { TestBrowser, type TestRequestOptions } from './test-browser.ts';
export { TestPage } from './test-page.ts';
