import { commonError } from '../../base/errors/index.ts';
import { currentExecution } from '../../base/execution/index.ts';
import { isTimeZone, provideTimeZone } from '../../php/index.ts';
import { service, type Kernel } from '../kernel/index.ts';
import { setting, settingOrigin } from './services.ts';

const SETTING = 'Neos.Flow.i18n.timeZone';

/** Of the applications that run in this process, in the order of their boots. */
const zonesByKernel = new Map<object, string | undefined>();

/** The zone in which the application reads and shows dates. Undefined stands for that of the process. */
export const timeZoneSetting = service((kernel): { readonly name: string | undefined } => {
  const name = setting<string | null | undefined>(kernel, SETTING) ?? undefined;
  if (name === undefined || isTimeZone(name)) return { name };
  kernel.refuse(
    commonError('DATE_INVALID', `${SETTING} is unknown: "${name}".`, {
      ...settingOrigin(kernel, SETTING),
      subject: { kind: 'setting', name: SETTING },
      hint: 'Use a name such as Europe/Berlin.',
    }),
  );
  return { name: undefined };
});

/** Makes the setting the zone of all dates that name none, in the application's executions. */
export function applyTimeZone(kernel: Kernel): void {
  const { name } = timeZoneSetting(kernel);
  zonesByKernel.set(kernel, name);
  kernel.onShutdown(() => void zonesByKernel.delete(kernel));
  if (name !== undefined) provideTimeZone(currentTimeZone);
}

/** Outside of an execution, only an application that has the process to itself can be meant. */
function currentTimeZone(): string | undefined {
  const owner = currentExecution()?.owner;
  if (owner !== undefined) return zonesByKernel.get(owner);
  return zonesByKernel.size === 1 ? zonesByKernel.values().next().value : undefined;
}
