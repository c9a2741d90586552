export { Application } from './application.ts';
export { prepareKernel } from './boot.ts';
export { modules } from './modules.ts';
export { runUnitOfWork } from './run-execution.ts';
export { sharingOfStores, type StoreSharing } from './store-sharing.ts';
