import type { Module } from '../../core/kernel/index.ts';
import { LocaleService } from './locale-service.ts';
import { localeMiddleware, localeService, prepareI18n, translationProblems, translator } from './services.ts';
import { Translator } from './translator.ts';

export const i18nModule: Module = {
  name: 'i18n',
  needs: ['resources'],
  objects: {
    Translator: { type: Translator, create: translator },
    LocaleService: { type: LocaleService, create: localeService },
  },
  middleware: { LocaleMiddleware: localeMiddleware },
  prepare: prepareI18n,
  fileProblems: translationProblems,
};
