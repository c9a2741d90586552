import { hasErrorCode } from '../../base/errors/index.ts';
import { Output } from '../../core/console/index.ts';
import { runCommandLine } from './run.ts';

const { stdout, stderr, env, argv } = process;

for (const stream of [stdout, stderr]) {
  // A reader such as `head` may leave early, and the command still has to finish its work.
  stream.on('error', (error) => {
    if (!hasErrorCode(error, 'EPIPE')) throw error;
  });
}

const output = new Output(stdout, stderr, env);
// Node.js opens standard input when it is first touched, which few commands need.
const exitCode = await runCommandLine(argv.slice(2), {
  output,
  input: () => process.stdin,
  workingPath: process.cwd(),
});

// A timer or connection that the application has left open must not keep a finished command alive.
await Promise.all([stdout, stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))));
process.exit(exitCode);
