import { AccountFactory, AccountRepository, type Account } from '../../src/index.ts';
import type { ApplicationOptions } from '../../src/core/kernel/kernel.ts';
import { mergeDeep, type Dictionary } from '../../src/base/values/plain-data.ts';
import { TestApplication, type TestBrowser, type TestPage } from '../../src/testing.ts';
import { createProject, type Files } from './project.ts';

export const METHOD = 'Neos\\Flow\\Security\\Authorization\\Privilege\\Method\\MethodPrivilege';
export const ENTITY = 'Neos\\Flow\\Security\\Authorization\\Privilege\\Entity\\Doctrine\\EntityPrivilege';
export const USERNAME = '__authentication[Neos][Flow][Security][Authentication][Token][UsernamePassword][username]';
export const PASSWORD = '__authentication[Neos][Flow][Security][Authentication][Token][UsernamePassword][password]';

export const formProvider = {
  provider: 'PersistedUsernamePasswordProvider',
  entryPoint: 'WebRedirect',
  entryPointOptions: { routeValues: { '@package': 'Acme.Site', '@controller': 'Login', '@action': 'login' } },
};

const ROUTES = `
- uriPattern: ''
  defaults: { '@package': Acme.Site, '@controller': Login, '@action': who, '@format': html }
- uriPattern: '{@controller}/{@action}'
  defaults: { '@package': Acme.Site, '@format': html }
  appendExceedingArguments: true
`;

const LOGIN_FILES = {
  'Classes/Controller/LoginController.ts': `import { AuthenticationController, SecurityContext } from 'millrace';
    export class LoginController extends AuthenticationController {
      constructor(private readonly security: SecurityContext) { super(); }
      whoAction() {
        const { account, roles, csrfToken } = this.security;
        return { account: account?.accountIdentifier ?? null, roles, csrfToken };
      }
    }`,
  'Resources/Private/Templates/Login/Login.html': `<f:flashMessages />
    <f:form action="authenticate">
      <input name="${USERNAME}"><input type="password" name="${PASSWORD}"><button>Log in</button>
    </f:form>`,
};

/** An application whose package `Acme.Site` has the files, a login form, and at `/` a page that tells who is asking. */
export function securedProject(files: Files): string {
  const inPackage = Object.entries({ ...LOGIN_FILES, ...files }).map(([path, text]) => [
    `Packages/Acme.Site/${path}`,
    text,
  ]);
  return createProject({ 'Configuration/Routes.yaml': ROUTES, ...Object.fromEntries(inPackage) });
}

/** @param security Below `Neos.Flow.security`. Defaults to the form login. */
export function bootSecured(
  rootPath: string,
  security: Dictionary = { authentication: { providers: { DefaultProvider: formProvider } } },
  options: ApplicationOptions = {},
): Promise<TestApplication> {
  const settings = mergeDeep({ Neos: { Flow: { security } } }, options.settings ?? {});
  return TestApplication.boot({ rootPath, env: {}, ...options, settings });
}

/** Its password is its name and `-secret`. */
export function addAccount(
  application: TestApplication,
  name: string,
  roles: string[] = [],
  provider?: string,
): Promise<Account> {
  return application.run(async () => {
    const account = await application
      .get(AccountFactory)
      .createAccountWithPassword(name, `${name}-secret`, roles, provider);
    application.get(AccountRepository).add(account);
    return account;
  });
}

export function loginForm(name: string, password = `${name}-secret`): RequestInit {
  return { method: 'POST', body: new URLSearchParams({ [USERNAME]: name, [PASSWORD]: password }) };
}

export function logIn(browser: TestBrowser, name: string, password?: string): Promise<TestPage> {
  return browser.open('/login/authenticate', loginForm(name, password));
}

export async function whoIs(browser: TestBrowser): Promise<string | null> {
  return (await browser.open('/')).json<{ account: string | null }>().account;
}

/** A role's `privileges`, from permissions by target. */
export function privileges(permissions: Dictionary<string>): Dictionary {
  return {
    privileges: Object.entries(permissions).map(([privilegeTarget, permission]) => ({ privilegeTarget, permission })),
  };
}
