export { runCaptured, type CommandResult } from './captured-run.ts';
