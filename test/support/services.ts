import { connect } from 'node:net';

/** Where the tests look for the database and cache servers. */
export const serviceUrls = {
  postgresql: process.env.TEST_POSTGRESQL_URL ?? 'postgresql://root@127.0.0.1:5432/postgres',
  mariadb: process.env.TEST_MARIADB_URL ?? 'mysql://root@127.0.0.1:3306/test',
  redis: process.env.TEST_REDIS_URL ?? 'redis://127.0.0.1:6379',
};

/** The `skip` option of a test that needs something: false if it is there, else a notice. In CI, its absence fails. */
export function skipWithout(what: string, isAvailable: boolean): false | string {
  if (isAvailable) return false;
  if (process.env.CI) throw new Error(`${what} is not available, and CI needs it.`);
  return `SKIPPED: ${what} is not available`;
}

export async function skipWithoutService(name: keyof typeof serviceUrls): Promise<false | string> {
  const { hostname, port, host } = new URL(serviceUrls[name]);
  const isListening = await new Promise<boolean>((resolve) => {
    const socket = connect({ host: hostname, port: Number(port) });
    socket.once('connect', () => resolve(true)).once('error', () => resolve(false));
    socket.once('connect', () => socket.destroy());
  });
  return skipWithout(`${name} at ${host}`, isListening);
}
