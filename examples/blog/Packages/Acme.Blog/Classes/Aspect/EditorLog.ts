import { afterReturning, aspect, Logger, SecurityContext, type JoinPoint } from 'millrace';
import type { Post } from '../Domain/Model/Post.ts';

/** Notes in the log who changed which post. */
@aspect()
export class EditorLog {
  constructor(
    private readonly logger: Logger,
    private readonly security: SecurityContext,
  ) {}

  @afterReturning('method(Acme\\Blog\\Editor\\Controller\\PostController->(create|update|delete)Action())')
  record(joinPoint: JoinPoint): void {
    this.logger.info('An editor changed a post.', {
      editor: this.security.account?.accountIdentifier,
      action: joinPoint.methodName,
      title: (joinPoint.getArgument('post') as Post).title,
    });
  }
}
