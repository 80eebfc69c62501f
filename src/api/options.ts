import { DEFAULT_SOLVE_OPTIONS, type SolveOptions } from '../descent/ready-problem';

export interface Options extends SolveOptions {
  /** `phi1` to `phi4`, or a formula in one variable. */
  phi: string;
  relaxIntegrality: boolean;
}

export const DEFAULT_OPTIONS: Options = { ...DEFAULT_SOLVE_OPTIONS, phi: 'phi1', relaxIntegrality: false };

interface OptionReader<Value> {
  expects: string;
  read(text: string): Value | undefined;
}

function numberThat(expects: string, holds: (value: number) => boolean): OptionReader<number> {
  return { expects, read: (text) => (text !== '' && holds(Number(text)) ? Number(text) : undefined) };
}

function wholeNumber(least: number, most: number): OptionReader<number> {
  return numberThat(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

const TRUTH_VALUES = new Map([
  ['1', true],
  ['true', true],
  ['0', false],
  ['false', false],
]);

const TRUTH: OptionReader<boolean> = { expects: 'true or false', read: (text) => TRUTH_VALUES.get(text.toLowerCase()) };

const READERS: { [Name in keyof Options]-?: OptionReader<Options[Name]> } = {
  method: {
    expects: 'safeguarded or paper',
    read: (text) => (['safeguarded', 'paper'] as const).find((method) => method === text.toLowerCase()),
  },
  search: {
    expects: 'local, auto or global',
    read: (text) => (['local', 'auto', 'global'] as const).find((search) => search === text.toLowerCase()),
  },
  gap: numberThat('a number from 1e-9 to 0.5', (value) => value >= 1e-9 && value <= 0.5),
  phi: { expects: 'phi1 to phi4, or a formula such as a + a^3', read: (text) => text || undefined },
  tolerance: numberThat('a number above 0 and at most 0.01', (value) => value > 0 && value <= 0.01),
  maxIterations: wholeNumber(0, 1_000_000),
  timeLimit: numberThat('a positive number of seconds', (value) => value > 0),
  starts: wholeNumber(1, 100_000),
  seed: wholeNumber(0, 2 ** 31 - 1),
  workers: wholeNumber(0, 256),
  lambda0: numberThat('a number that is not negative', (value) => value >= 0 && value < Infinity),
  c0: numberThat('a positive number', (value) => value > 0 && value < Infinity),
  relaxIntegrality: TRUTH,
  likelihood: TRUTH,
};

export const OPTION_NAMES = Object.keys(READERS) as (keyof Options)[];

/** `max_iterations`, `max-iterations` and `maxIterations` are one name; so are `φ` and `phi`. */
export function findOption(spelling: string): keyof Options | undefined {
  const plain = spelling.replace(/[-_]/g, '').replace('φ', 'phi').replace('λ', 'lambda').toLowerCase();
  return OPTION_NAMES.find((name) => name.toLowerCase() === plain);
}

/** Sets one option from its text. Returns a complaint instead if the value will not do. */
export function assignOption(
  options: Partial<Options>,
  name: keyof Options,
  text: string,
  spelling: string = name,
): string | undefined {
  const value = READERS[name].read(text.trim());
  if (value === undefined) return `The option ${spelling} must be ${READERS[name].expects}, not '${text}'.`;
  Object.assign(options, { [name]: value });
  return undefined;
}
