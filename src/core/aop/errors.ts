import { defineErrors } from '../../base/errors/index.ts';

export const aopError = defineErrors({
  POINTCUT_SYNTAX: { summary: 'A pointcut expression or policy matcher is malformed.' },
  POINTCUT_REFERENCE: { summary: 'A pointcut names a type, setting, filter, object or pointcut that does not exist.' },
  POINTCUT_PRIVATE: { summary: 'A pointcut names a `#private` method, which nothing can intercept.' },
  POINTCUT_VALUE_PENDING: { summary: 'A runtime condition reads a promise, or a relation that is not loaded.' },
  POINTCUT_TOO_BROAD: {
    summary: 'A warning: a pointcut is limited neither to certain classes nor to certain methods.',
  },
  POINTCUT_UNUSED: { summary: 'A pointcut or the matcher of a privilege matches no method.' },
  ASPECT_INVALID: {
    summary: 'Advice is outside of an aspect, or an introduction collides with a member of its target.',
  },
  ASPECT_SHARED_CLASSES: { summary: 'A warning: applications that run at once in one process share their classes.' },
  JOIN_POINT_MISUSE: {
    summary: 'Advice names an argument that the method lacks, or proceeds though it is not around.',
  },
});
