import { ActionController } from 'millrace';

export class HelloController extends ActionController {
  greetAction(name: string) {
    // What an action returns is not escaped, so a name from the URL must not be served as HTML.
    this.response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    return `Hello ${name}`;
  }
}
