import { ActionRequest } from '../action-request.ts';
import { ErrorPages } from './error-pages.ts';
import type { ExceptionHandlerSettings } from './rendering-groups.ts';
import { service } from '../../../core/kernel/kernel.ts';
import { setting } from '../../../core/configuration/services.ts';
import { logger } from '../../../core/log/services.ts';
import { formats } from '../services.ts';
import { templateViewFor } from '../../views/services.ts';

export const errorPages = service(
  (kernel) =>
    new ErrorPages({
      settings: setting<ExceptionHandlerSettings | null>(kernel, 'Neos.Flow.error.exceptionHandler') ?? {},
      formats: formats(kernel),
      showsDetails: !kernel.isProduction,
      rootPath: kernel.rootPath,
      log: (error, { method, path }, status) =>
        logger(kernel)[status >= 500 ? 'error' : 'notice']('A request has failed', { method, path, status, error }),
      async renderTemplate(httpRequest, options, variables) {
        const { templatePathAndFilename, layoutRootPath, partialRootPath, format } = options;
        // The template's own package is where its layouts, translations and links are looked for.
        const packageKey = /^resource:\/\/([^/]+)/.exec(templatePathAndFilename!)?.[1] ?? 'Neos.Flow';
        const view = templateViewFor(kernel)(new ActionRequest(httpRequest, { packageKey, format }), {
          ...options.viewOptions,
          templatePathAndFilename,
          ...(layoutRootPath && { layoutRootPaths: [layoutRootPath] }),
          ...(partialRootPath && { partialRootPaths: [partialRootPath] }),
        });
        return view.assignMultiple(variables).render();
      },
    }),
);
