export { kickstartController } from './commands/kickstart-controller.ts';
export { kickstartCommand, kickstartModel, kickstartPackage, kickstartViewHelper } from './commands/kickstart.ts';
export { newApplication } from './commands/new.ts';
