import { currentExecution } from '../../base/execution/index.ts';
import { isTimeZone, provideTimeZone } from '../../php/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import { setting, settingOrigin } from '../../core/configuration/index.ts';
import { i18nError } from './errors.ts';

const SETTING = 'Neos.Flow.i18n.timeZone';

/** Of the applications that run in this process, in the order of their boots. */
const zonesByKernel = new Map<object, string | undefined>();

function checkedSetting(kernel: Kernel): string | undefined {
  const name = setting<string | null | undefined>(kernel, SETTING) ?? undefined;
  if (name === undefined || isTimeZone(name)) return name;
  kernel.refuse(
    i18nError('I18N_SETTING_INVALID', `${SETTING} is unknown: "${name}".`, {
      ...settingOrigin(kernel, SETTING),
      subject: { kind: 'setting', name: SETTING },
      hint: 'Use a name such as Europe/Berlin.',
    }),
  );
  return undefined;
}

/** Makes the setting the zone of all dates that name none, in the application's executions. */
export function applyTimeZone(kernel: Kernel): void {
  const name = checkedSetting(kernel);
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
