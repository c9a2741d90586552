import { AuthenticationController } from 'millrace';

export class LoginController extends AuthenticationController {
  protected override onAuthenticationSuccess(interceptedUri: string | undefined) {
    if (interceptedUri) return this.redirectToUri(interceptedUri);
    return this.redirect('index', {}, { subpackage: 'Editor', controller: 'Post' });
  }
}
