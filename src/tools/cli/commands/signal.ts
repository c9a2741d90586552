import { signalDispatcher } from '../../../core/signals/index.ts';
import { defineCommand, JSON_OPTION } from '../../../core/console/index.ts';

export const signalList = defineCommand({
  parameters: {
    className: { type: 'string', description: 'Only the senders whose name contains this' },
    json: JSON_OPTION,
  },
  async run({ className = '', json }, cli) {
    const all = signalDispatcher(await cli.boot()).list();
    const signals = all.filter(({ sender }) => sender.toLowerCase().includes(className.toLowerCase()));
    if (json) return cli.output.json(signals);
    cli.output.table(
      signals.map(({ sender, signal, slots }) => [sender, signal, slots.join('\n') || cli.output.style('dim', 'none')]),
      ['Sender', 'Signal', 'Slots'],
    );
  },
});
