export { HashService } from './hash-service.ts';
export { signingModule } from './module.ts';
export { hashService, signingKey } from './services.ts';
