import { createServer, type Server } from 'node:http';
import { messageOf, MillraceError } from '../../base/errors/index.ts';
import { describeFailure, type CommandLine } from '../../core/console/index.ts';
import { DETAILS_WITHHELD, HttpRequest, isFromDeveloper, type Developers } from '../../http/index.ts';
import { developmentPage } from '../../web/mvc/index.ts';

/** Why the application is not running, ready for each of its readers. */
export interface BootFailure {
  readonly terminal: string;
  readonly html: string;
  readonly json: string;
  readonly developers: Developers;
}

const ONLY_LOCAL: Developers = { hosts: [], addresses: [] };
const WITHHELD = `The application is not running. ${DETAILS_WITHHELD}`;

export function bootFailureOf(error: unknown, cli: CommandLine, developers = ONLY_LOCAL): BootFailure {
  const known = error instanceof MillraceError ? error : undefined;
  const problem = {
    status: 500,
    title: 'Internal Server Error',
    message: known?.reason ?? messageOf(error),
    code: known?.code,
    hint: known?.hint,
    requestId: undefined,
    errors: undefined,
  };
  const occasion = 'The application is not running. Mend the fault, save, and reload this page.';
  return {
    terminal: describeFailure(error, cli),
    html: developmentPage(problem, error, occasion, cli.applicationOptions.rootPath),
    json: JSON.stringify(problem),
    developers,
  };
}

/** Answers every request with the failure, and keeps no connection, so that the next request finds the application. */
export function failureServer({ html, json, developers }: BootFailure): Server {
  return createServer((request, response) => {
    const { headers, socket, url: uri = '/' } = request;
    const { accept = '' } = headers;
    const origin = new HttpRequest({ uri, headers, clientAddress: socket.remoteAddress ?? '' });
    const wantsJson = accept.includes('json') && !accept.includes('html');
    response.writeHead(500, {
      'content-type': wantsJson ? 'application/json' : 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      connection: 'close',
    });
    if (isFromDeveloper(origin, developers)) response.end(wantsJson ? json : html);
    else response.end(wantsJson ? JSON.stringify({ status: 500, message: WITHHELD }) : WITHHELD);
  });
}
