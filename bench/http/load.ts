import { execFile, execFileSync } from 'node:child_process';
import { promisify } from 'node:util';
import type { Server } from './servers.ts';

export interface Load {
  readonly requests: number;
  readonly rate: number;
  /** Answers with a status of 400 or more. */
  readonly refused: number;
}

export async function load(url: string, seconds: number, script?: string, ...words: string[]): Promise<Load> {
  const options = ['-t1', '-c16', `-d${seconds}s`, ...(script ? ['-s', script] : [])];
  const { stdout } = await promisify(execFile)('wrk', [...options, url, ...words]).catch((cause: unknown) => {
    throw new Error('This benchmark needs wrk on the PATH.', { cause });
  });
  if (stdout.includes('Socket errors')) throw new Error(`${url} dropped connections:\n${stdout}`);
  const figure = (pattern: RegExp): number => Number(pattern.exec(stdout)?.[1] ?? 0);
  return {
    requests: figure(/(\d+) requests in/),
    rate: figure(/Requests\/sec:\s*([\d.]+)/),
    refused: figure(/Non-2xx or 3xx responses: (\d+)/),
  };
}

export function residentMegabytes(server: Server): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.process.pid)], { encoding: 'utf8' })) / 1024;
}
