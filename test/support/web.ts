import { bootKernel } from '../../src/application/boot.ts';
import type { ApplicationOptions, Kernel } from '../../src/core/kernel/kernel.ts';
import { httpServer } from '../../src/http/server/services.ts';
import type { HttpServer } from '../../src/http/server/http-server.ts';
import { createProject, type Files } from './project.ts';

export interface Site {
  readonly kernel: Kernel;
  readonly server: HttpServer;
  send(path: string, init?: RequestInit): Promise<Response>;
}

const ROUTES = `
- uriPattern: '{@controller}/{@action}(.{@format})'
  defaults: { '@package': Acme.Site, '@format': html }
  appendExceedingArguments: true
`;

/** Writes an application with the one package `Acme.Site`, which holds the files, and a route for every action. */
export function createSite(files: Files, routes = ''): string {
  const inPackage = Object.entries(files).map(([path, content]) => [`Packages/Acme.Site/${path}`, content]);
  return createProject({ 'Configuration/Routes.yaml': routes + ROUTES, ...Object.fromEntries(inPackage) });
}

export async function bootSite(files: Files, options: ApplicationOptions = {}, routes = ''): Promise<Site> {
  const rootPath = createSite(files, routes);
  const kernel = await bootKernel({ rootPath, context: 'Development', env: {}, ...options });
  const server = httpServer(kernel);
  return { kernel, server, send: (path, init) => server.fetch(new Request(`http://localhost${path}`, init)) };
}
