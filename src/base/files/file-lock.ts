import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';

interface NativeLocks {
  tryLock(descriptor: number, options: { shared: boolean }): boolean;
  unlock(descriptor: number): void;
}

const require = createRequire(import.meta.url);
const nativeLocks = (): NativeLocks => require('fs-native-extensions') as NativeLocks;

export interface LockOptions {
  /** Many may hold a shared lock at once. The default is an exclusive one. */
  readonly shared?: boolean;
  /** How many milliseconds to wait. 0 tries once; the default waits for as long as it takes. */
  readonly timeout?: number;
}

/**
 * Takes an advisory lock that holds between processes and ends with the descriptor, so also with a killed process.
 * It polls, because a blocking wait would occupy a thread and could not be given up.
 */
export async function lockFile(file: { readonly fd: number }, options: LockOptions = {}): Promise<boolean> {
  const { shared = false, timeout = Infinity } = options;
  const deadline = performance.now() + timeout;
  for (let pause = 1; !nativeLocks().tryLock(file.fd, { shared }); pause = Math.min(pause * 2, 25)) {
    if (performance.now() >= deadline) return false;
    await sleep(pause);
  }
  return true;
}

export function unlockFile(file: { readonly fd: number }): void {
  nativeLocks().unlock(file.fd);
}
