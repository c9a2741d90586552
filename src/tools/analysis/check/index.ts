export { checkBuild } from './check-build.ts';
export { check } from './command.ts';
export { printFindings } from './print-report.ts';
