export type { TestActor } from './acting.ts';
export { TestApplication } from './test-application.ts';
export { TestBrowser } from './test-browser.ts';
export { TestPage } from './test-page.ts';
