import { test } from 'node:test';
import { createContext, Script } from 'node:vm';
import { MillraceError } from '../../src/base/errors/index.ts';
import { fuzz, generatedTimeout } from '../support/generated.ts';
import { LANGUAGES, type Language } from './languages.ts';
import { abridged, mutate } from './mutation.ts';

/** Of the processor's time, so that a busy machine fails nothing. */
const HANG_SECONDS = 5;
const INTERRUPT_MILLISECONDS = 120_000;

const sandbox = createContext({});
const script = new Script('read()');

/** Only the timeout of a script can end a loop or a regular expression that never returns. */
function readInterruptibly(language: Language, source: string): unknown {
  sandbox.read = () => language.read(source);
  return script.runInContext(sandbox, { timeout: INTERRUPT_MILLISECONDS, displayErrors: false });
}

async function faultOf(language: Language, source: string): Promise<string | undefined> {
  const before = process.cpuUsage();
  try {
    await readInterruptibly(language, source);
  } catch (error) {
    if (!(error instanceof MillraceError)) return `throws ${String(error).slice(0, 60)}`;
    if (/call stack/i.test(`${error.reason} ${String(error.cause)}`)) return `overflows the stack as ${error.code}`;
    if (error.message.length > 2000 + 10 * source.length) return `says far more than it has read in ${error.code}`;
  }
  const seconds = process.cpuUsage(before).user / 1e6;
  return seconds > HANG_SECONDS ? `takes ${Math.round(seconds)} s` : undefined;
}

test('the parsers read any source, or refuse it with a coded error', { timeout: generatedTimeout }, async (t) => {
  const summary = await fuzz({ runs: 5000, seconds: 20 }, async (random) => {
    const language = random.pick(LANGUAGES);
    const sample = random.pick(language.samples);
    const source = mutate(random, sample, language, language.mostLength);
    const fault = await faultOf(language, source);
    if (fault)
      throw new Error(`${language.name}, sample ${language.samples.indexOf(sample)}, ${fault}\n${abridged(source)}`);
  });
  t.diagnostic(summary);
});
