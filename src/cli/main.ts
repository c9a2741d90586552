import { parseArguments } from './arguments.ts';
import { builtInCommands } from './built-in-commands.ts';
import { CommandLine } from './command-line.ts';
import { Output } from './output.ts';

const [name = '', ...words] = process.argv.slice(2);
const output = new Output(process.stdout, process.stderr, process.env);
const cli = new CommandLine({ output, input: process.stdin, workingPath: process.cwd() });
const command = await builtInCommands.find((entry) => entry.name === name)!.load();
process.exitCode = (await command.run(parseArguments(name, command.parameters, words), cli)) ?? 0;
await cli.shutdown();
