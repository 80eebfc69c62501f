import { parseArgs, type ParseArgsConfig } from 'node:util';
import type { SolveRequest } from '../api';
import { assignOption, OPTION_NAMES, type Options } from '../api/options';

export class UsageError extends Error {}

export interface Invocation {
  command: 'solve' | 'run' | 'check';
  file: string;
  dataFiles: string[];
  options: Partial<Options>;
  /** Where to save the HTML report. */
  report?: string;
  /** Whether to print CSV, or where to save it. */
  csv?: true | string;
  /** What the result is to have beside the answer. */
  extras: Pick<SolveRequest, 'kktPoints' | 'duality' | 'ranges'>;
  isJson: boolean;
}

export const USAGE = `Usage:
  multiplier solve FILE [DATA...] [options]   solve a .optim, AMPL, .nl, MPS or LP file
  multiplier run FILE [DATA...] [options]     run an AMPL script to its end
  multiplier check FILE [DATA...] [--json]    read it and report its errors
  multiplier STUB -AMPL [name=value ...]      be the solver of Pyomo, JuMP or AMPL

Options:
  --json                   print one JSON object
  --csv [FILE.csv]         print the result as CSV, or save it so
  --report FILE.html       also save a report that needs no other file
  --search MODE            local, auto (the default) or global
  --gap G                  that a proof may leave; 1e-4 by default
  --kkt-points             list every KKT point of a small problem
  --duality                give the dual value, the gap and the best multipliers
  --ranges                 give a linear problem's ranges of constant sides and costs
  --likelihood             the objective is a log-likelihood: give standard errors
  --method NAME            safeguarded (the default) or paper
  --phi PHI                phi1 to phi4, or a formula such as "a + a^3"
  --tolerance T            of the KKT check; 1e-6 by default
  --max-iterations N       outer iterations; 500 by default
  --time-limit SECONDS     none by default
  --starts N, --seed N     solve from N starting points
  --workers N              threads to use; one a core by default
  --lambda0 L, --c0 C      the first multipliers and penalty
  --relax-integrality      treat integer variables as continuous
  --help, --version

Ctrl-C stops a solve and prints the best point so far.
Exit code: 0 if optimal or valid, 2 if the input is invalid, else 1.`;

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const FLAGS: NonNullable<ParseArgsConfig['options']> = {
  json: { type: 'boolean' },
  csv: { type: 'boolean' },
  report: { type: 'string' },
  'kkt-points': { type: 'boolean' },
  duality: { type: 'boolean' },
  ranges: { type: 'boolean' },
};
for (const name of OPTION_NAMES)
  FLAGS[flagOf(name)] = { type: name === 'relaxIntegrality' || name === 'likelihood' ? 'boolean' : 'string' };

/** `--csv` takes a value only if a CSV file's name follows it. */
const withCsvJoined = (args: string[]): string[] =>
  args.flatMap((arg, k) => {
    const isJoined = (at: number): boolean => args[at] === '--csv' && /\.csv$/i.test(args[at + 1] ?? '');
    return isJoined(k) ? `--csv=${args[k + 1]}` : isJoined(k - 1) ? [] : arg;
  });

export function readArguments(args: string[]): Invocation {
  // Not strict, so that a value may begin with a minus sign and the complaints are our own.
  const { values, positionals } = parseArgs({
    args: withCsvJoined(args),
    options: FLAGS,
    allowPositionals: true,
    strict: false,
  });
  const unknown = Object.keys(values).find((flag) => !Object.hasOwn(FLAGS, flag));
  if (unknown) throw new UsageError(`There is no option ${unknown.length > 1 ? '--' : '-'}${unknown}; see --help.`);

  const options: Partial<Options> = {};
  for (const name of OPTION_NAMES) {
    const flag = flagOf(name);
    if (values[flag] === undefined) continue;
    if (values[flag] === true && FLAGS[flag].type === 'string')
      throw new UsageError(`The option --${flag} needs a value.`);
    const complaint = assignOption(options, name, String(values[flag]), `--${flag}`);
    if (complaint) throw new UsageError(complaint);
  }
  const [command, file, ...dataFiles] = positionals;
  if (command !== 'solve' && command !== 'run' && command !== 'check') {
    throw new UsageError(
      `${command ? `There is no command '${command}'` : 'A command is missing'}: use solve, run or check, or see --help.`,
    );
  }
  if (file === undefined) throw new UsageError(`The command ${command} needs a problem file.`);
  // The extension keeps a slip such as `--report model.mod` from overwriting a problem.
  const report = values.report === undefined ? undefined : String(values.report);
  if (report !== undefined && (command === 'check' || !/\.html?$/i.test(report)))
    throw new UsageError('The option --report goes with solve, and needs a file name that ends in .html.');
  const [kktPoints, duality, ranges] = ['kkt-points', 'duality', 'ranges'].map((flag) => {
    if (values[flag] !== undefined && (command === 'check' || values[flag] !== true))
      throw new UsageError(`The option --${flag} goes with solve, and takes no value.`);
    return values[flag] === true;
  });
  const isJson = values.json !== undefined;
  const csv = values.csv as Invocation['csv'];
  if (csv !== undefined && (command === 'check' || (csv === true ? isJson : !/\.csv$/i.test(csv))))
    throw new UsageError(
      'The option --csv goes with solve or run. With --json, it needs a file name that ends in .csv.',
    );
  return { command, file, dataFiles, options, report, csv, extras: { kktPoints, duality, ranges }, isJson };
}
