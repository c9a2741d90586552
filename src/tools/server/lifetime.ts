import type { CommandLine } from '../../core/console/index.ts';

export function announce({ output }: CommandLine, context: string, url: string): void {
  output.line(`Millrace is serving ${context} at ${output.style('cyan', url)}`);
}

/** Later signals are ignored, since a terminal signals the whole group and npm passes its own on as well. */
export function stopRequest(): Promise<void> {
  return new Promise((resolve) => {
    process.on('SIGTERM', () => resolve()).on('SIGINT', () => resolve());
    // npm signals only the shell of its script, which dies without telling the server.
    if (!/\bmillrace\b/.test(process.env.npm_lifecycle_script ?? '')) return;
    const shell = process.ppid;
    setInterval(() => process.ppid !== shell && resolve(), 100).unref();
  });
}
