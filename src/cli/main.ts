import { version } from '../../package.json';
import { check, run, solve, type ProblemInput, type ReportedDiagnostic, type Result, type ScriptResult } from '../api';
import { emptyResult } from '../result/result';
import { rerunIfOutOfAddressSpace } from './address-space';
import { AMPL_FLAG, serveAmpl } from './ampl';
import { BANNER } from './ampl/solution';
import { readArguments, USAGE, UsageError, type Invocation } from './arguments';
import { formatDiagnostics } from './diagnostics';
import { csvOf, openInput, saveCsv, saveReport } from './files';
import { catchingInterrupt } from './interrupt';
import { isTerminal, print, write } from './output';
import { ProgressLine } from './progress';
import { formatResult, printable } from './text';

function faultWithoutPlace(code: string, message: string): ReportedDiagnostic {
  return { severity: 'error', code, message, file: '', line: 1, column: 1, endLine: 1, endColumn: 1 };
}

const hasSolved = (result: Result | ScriptResult): boolean => 'solves' in result && result.solves.length > 0;

async function solveAndReport(
  input: ProblemInput,
  { command, isJson, options, report, csv, extras }: Invocation,
): Promise<Result> {
  const progress = isTerminal(2) ? new ProgressLine(process.stderr) : undefined;
  const result = await catchingInterrupt((shouldStop) =>
    (command === 'run' ? run : solve)(input, {
      onOutput:
        command !== 'run' || isJson || csv === true
          ? undefined
          : (text) => {
              progress?.clear();
              write(text.split(/\r?\n/).map(printable).join('\n'));
            },
      onVerdict({ message }) {
        progress?.clear();
        if (!isJson) console.error(message);
      },
      options,
      ...extras,
      paths: report !== undefined,
      shouldStop,
      onIteration: (row) => progress?.show(row),
      onSearch: (row) => progress?.showSearch(row),
    }),
  ).finally(() => progress?.clear());
  // A script that fails after a solve must not leave an earlier run's answer in its files.
  if (result.status === 'invalid' && !hasSolved(result)) return result;
  // The answer is printed even if it cannot be saved.
  const complaints = [
    report !== undefined && (await saveReport(result, input.file.name, report)),
    typeof csv === 'string' && (await saveCsv(result, csv)),
  ];
  for (const complaint of complaints) if (complaint) result.diagnostics.push(faultWithoutPlace('usage', complaint));
  return result;
}

async function perform(args: string[], texts: Map<string, string | undefined>): Promise<Result> {
  try {
    const invocation = readArguments(args);
    const input = openInput(invocation, texts);
    return await (invocation.command === 'check'
      ? check(input, { options: invocation.options })
      : solveAndReport(input, invocation));
  } catch (error) {
    if (error instanceof UsageError)
      return emptyResult('invalid', error.message, [faultWithoutPlace('usage', error.message)]);
    const message = `Multiplier failed with an internal error: ${String(error)}`;
    return emptyResult('stalled', message, [faultWithoutPlace('internal-error', message)]);
  }
}

function exitCodeOf({ status, diagnostics }: Result): number {
  if (status === 'invalid' || diagnostics.some(({ code }) => code === 'usage')) return 2;
  return status === 'optimal' || status === 'valid' ? 0 : 1;
}

async function main(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return print(USAGE);
  if (args.includes('--version')) return print(version);
  if (args.includes('-v')) return print(BANNER);
  if (args.includes(AMPL_FLAG)) return void (process.exitCode = await serveAmpl(args));
  const texts = new Map<string, string | undefined>();
  const result = await perform(args, texts);
  const rerun = await rerunIfOutOfAddressSpace(result);
  process.exitCode = rerun ?? exitCodeOf(result);
  if (rerun !== undefined) return;
  if (args.includes('--json')) return print(JSON.stringify(result));
  if (result.diagnostics.length > 0) console.error(formatDiagnostics(result.diagnostics, texts));
  const hasPrinted = 'output' in result && result.output !== '';
  if (result.status === 'invalid' && !hasSolved(result)) return;
  if (args.includes('--csv') && readArguments(args).csv === true) write(await csvOf(result));
  else if (!hasPrinted && result.status !== 'invalid') print(formatResult(result));
  else if (result.status === 'limit' || result.status === 'cancelled') console.error(result.message);
}

void main(process.argv.slice(2));
