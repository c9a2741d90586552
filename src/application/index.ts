export { Application, modules } from './application.ts';
export { prepareKernel } from './boot.ts';
export { runUnitOfWork } from './services.ts';
export { sharingOfStores, type StoreSharing } from './store-sharing.ts';
