import type { Module } from '../../core/kernel/index.ts';
import { LocaleService } from './locale-service.ts';
import { localeMiddleware, localeService, translationProblems, translator } from './services.ts';
import { applyTimeZone } from './time-zone.ts';
import { Translator } from './translator.ts';

export const i18nModule: Module = {
  name: 'i18n',
  needs: ['resources'],
  objects: {
    Translator: { type: Translator, create: translator },
    LocaleService: { type: LocaleService, create: localeService },
  },
  middleware: { LocaleMiddleware: localeMiddleware },
  prepare(kernel) {
    localeService(kernel);
    applyTimeZone(kernel);
  },
  fileProblems: translationProblems,
};
