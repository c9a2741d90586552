import { randomBytes } from 'node:crypto';
import { AccountFactory, AccountRepository, CommandController } from 'millrace';
import { SampleContent } from '../Domain/Service/SampleContent.ts';

export class BlogCommandController extends CommandController {
  constructor(
    private readonly sampleContent: SampleContent,
    private readonly accounts: AccountRepository,
    private readonly accountFactory: AccountFactory,
  ) {
    super();
  }

  /**
   * Fills a new blog with sample posts and an editor
   *
   * Does nothing once the blog has an account.
   *
   * @param password The editor's password. Defaults to BLOG_PASSWORD, or a random one.
   */
  async setupCommand(password?: string) {
    if ((await this.accounts.countAll()) > 0) return;
    password ??= process.env.BLOG_PASSWORD ?? randomBytes(9).toString('base64url');
    await this.sampleContent.add();
    this.accounts.add(await this.accountFactory.createAccountWithPassword('editor', password, ['Acme.Blog:Editor']));
    this.outputLine(`Added sample posts. Log in as "editor" with the password ${password}`);
  }
}
