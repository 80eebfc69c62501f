// The keys that each argument may have, and what each must hold. The compiler keeps the tables to the published types.

import { closest } from 'fastest-levenshtein';
import { closestWord, didYouMean } from '../language/spelling';
import type { ProblemInput } from './admit';
import { BadInput, describe, isNumberArray, isRecord } from './bad-input';
import { findOption, OPTION_NAMES } from './options';
import type { OptionLayers } from './resolve-options';
import type { RunRequest } from './run';
import type { SolveRequest } from './solve-ready';
import type { DualityRequest, KktRequest, LandscapeRequest, SweepRequest } from './studies';

/** Throws unless the value will do. */
type Test = (value: unknown, path: string) => void;
export type Keys<Shape> = Record<keyof Shape, Test>;

function must(expected: string, holds: (value: unknown) => boolean): Test {
  return (value, path) => {
    if (!holds(value)) throw new BadInput(`${path} must be ${expected}, not ${describe(value)}.`);
  };
}

const ofType = (type: string): Test => must(`a ${type}`, (value) => typeof value === type);
const [text, number, flag, callback] = ['string', 'number', 'boolean', 'function'].map(ofType);
const record = must('an object', isRecord);
const finite = must('a finite number', Number.isFinite);
const list = must('an array', Array.isArray);

function listOf(test: Test, length?: number): Test {
  return (value, path) => {
    list(value, path);
    const items = value as unknown[];
    if (length && items.length !== length)
      throw new BadInput(`${path} must have ${length} items, not ${items.length}.`);
    for (let index = 0; index < items.length; index++) test(items[index], `${path}[${index}]`);
  };
}

function withFields(fields: Record<string, Test>): Test {
  return (value, path) => {
    record(value, path);
    for (const [key, test] of Object.entries(fields)) test((value as Record<string, unknown>)[key], `${path}.${key}`);
  };
}

const point: Test = (value, path) => listOf(finite)(isNumberArray(value) ? Array.from(value) : value, path);

export const sourceFile = withFields({
  text,
  name: text,
  dialect: must("'textbook' or 'ampl'", (value) => value === undefined || value === 'textbook' || value === 'ampl'),
});

/** Where a key belongs, if that is elsewhere, or else the nearest key. */
function adviceOn(key: string, path: string, known: string[]): string {
  const option = findOption(key);
  if (key === 'data') return " Give values in 'params', and data files in the input's 'dataFiles'.";
  const near = known.includes('phi') ? option : undefined;
  if (near) return didYouMean(near);
  if (option) return ` It is an option: write { options: { ${option}: … } } in the request.`;
  if (path !== 'input' && Object.hasOwn(INPUT_KEYS, key) && key !== 'params') return ' It belongs in the input.';
  if (path !== 'request' && Object.hasOwn(SOLVE_KEYS, key)) return ' It belongs in the request.';
  if (path === 'input' && key === 'text') return ' Give the text alone, or as { file: { name, text } }.';
  const study = Object.entries(REQUEST_KEYS).find(([, keys]) => Object.hasOwn(keys, key));
  if (study) return ` It belongs in the request of '${study[0]}'.`;
  const slip = closestWord(key, known);
  const slipOfOption = !slip && path === 'request' && closestWord(key, OPTION_NAMES);
  return slipOfOption ? ` Did you mean '${slipOfOption}', in 'options'?` : didYouMean(slip ?? closest(key, known));
}

/** A key whose value is undefined or null counts as absent. */
export function checkKeys(value: unknown, path: string, keys: Record<string, Test>): void {
  record(value, path);
  const fields = value as Record<string, unknown>;
  const isGiven = (key: string): boolean => fields[key] !== undefined && fields[key] !== null;
  const stray = Object.keys(fields).find((key) => !Object.hasOwn(keys, key) && isGiven(key));
  if (stray !== undefined)
    throw new BadInput(`Unknown key '${stray}' in ${path}.${adviceOn(stray, path, Object.keys(keys))}`);
  for (const [key, test] of Object.entries(keys)) if (isGiven(key)) test(fields[key], `${path}.${key}`);
}

// Each option's own reader judges the value.
const optionValue = must('a number, a string or a boolean', (value) =>
  /^(?:number|string|boolean)$/.test(typeof value),
);
const OPTION_KEYS = Object.fromEntries(OPTION_NAMES.map((name) => [name, optionValue]));
const options: Test = (value, path) => checkKeys(value, path, OPTION_KEYS);

export const INPUT_KEYS: Keys<ProblemInput> = {
  file: sourceFile,
  dataFiles: listOf(sourceFile),
  params: record,
  readFile: callback,
  respell: callback,
  folders: listOf(text),
};

const COMMON_KEYS: Keys<OptionLayers> = { options, settings: options, params: record, start: point };

const SOLVE_KEYS: Keys<SolveRequest> = {
  ...COMMON_KEYS,
  known: withFields({
    points: listOf(point),
    bound: must('a number or null', (value) => typeof (value ?? 0) === 'number'),
  }),
  paths: flag,
  kktPoints: flag,
  duality: flag,
  ranges: flag,
  shouldStop: callback,
  onIteration: callback,
  onLocalResult: callback,
  onBestPoint: callback,
  onSearch: callback,
  onVerdict: callback,
};

export const REQUEST_KEYS = {
  solve: SOLVE_KEYS,
  run: { ...SOLVE_KEYS, onOutput: callback, onSolveStart: callback, onSolved: callback } satisfies Keys<RunRequest>,
  sweep: {
    ...COMMON_KEYS,
    parameter: text,
    from: number,
    to: number,
    count: number,
    onPoint: callback,
    shouldStop: callback,
  } satisfies Keys<SweepRequest>,
  landscape: {
    ...COMMON_KEYS,
    // A point that is not finite is left out of the view.
    points: listOf(
      listOf(
        must('a number', (value) => typeof (value ?? 0) === 'number'),
        2,
      ),
    ),
    window: listOf(listOf(finite, 2), 2),
  } satisfies Keys<LandscapeRequest>,
  kktConditions: { ...COMMON_KEYS, shouldStop: callback } satisfies Keys<KktRequest>,
  ranges: { ...COMMON_KEYS, shouldStop: callback } satisfies Keys<KktRequest>,
  duality: {
    ...COMMON_KEYS,
    constraint: text,
    curves: flag,
    onStep: callback,
    shouldStop: callback,
  } satisfies Keys<DualityRequest>,
};
