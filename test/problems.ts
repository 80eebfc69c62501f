import { expect } from 'vitest';
import { solve } from '../src/api';
import { problemOf } from '../src/derivatives/from-model';
import { analyze } from '../src/notation';
import { buildModel } from '../src/script/interpreter';

export function solveText(text, options = {}, request = {}) {
  return solve({ file: { name: 'problem.optim', text } }, { options, ...request });
}

/** So that the search cannot make up for a fault of the method. */
export function solveLocally(text, options = {}, request = {}) {
  return solveText(text, { search: 'local', ...options }, request);
}

export function problemFrom(text) {
  const program = analyze({ name: 'problem.optim', text });
  expect(program.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { model, diagnostics } = buildModel(program);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return problemOf(model);
}

export function expectClose(actual, expected, tolerance = 1e-6, label = 'value', leastSize = 1) {
  expect(typeof actual, label).toBe('number');
  const message = `${label} is ${actual}, not ${expected}`;
  expect(Math.abs(actual - expected), message).toBeLessThanOrEqual(tolerance * Math.max(leastSize, Math.abs(expected)));
}

/** Compares the named fields of a result, as the tables in test/cases give them. */
export function expectResult(result, expected) {
  expect([expected.status ?? 'optimal'].flat(), result.message).toContain(result.status);
  if ('objective' in expected)
    expectClose(result.objective, expected.objective, expected.tolerance ?? 2e-6, 'objective', expected.scale);
  if ('best' in expected)
    expectClose(result.global.best, expected.best, expected.tolerance ?? 2e-6, 'best', expected.scale);
  if (expected.proved) expect(result.global.proved).toBe(true);
  for (const [key, rows, field] of [
    ['x', result.variables, 'value'],
    ['standardError', result.variables, 'standardError'],
    ['multiplier', result.constraints, 'multiplier'],
    ['shadowPrice', result.constraints, 'shadowPrice'],
    ['boundMultiplier', result.variables, 'multiplier'],
    ['boundPrice', result.variables, 'shadowPrice'],
  ]) {
    for (const [name, value] of Object.entries(expected[key] ?? {})) {
      expectClose(
        rows.find((row) => row.name === name)?.[field],
        value,
        expected.tolerance ?? 1e-4,
        `${key} ${name}`,
        expected.scale,
      );
    }
  }
  for (const [path, value] of Object.entries(expected.fields ?? {})) {
    const step = (at, key) => (Array.isArray(at) && isNaN(key) ? at.find(({ name }) => name === key) : at?.[key]);
    const found = path.split('/').reduce(step, result);
    if (typeof value === 'number') expectClose(found, value, expected.tolerance ?? 1e-4, path, expected.scale);
    else expect(found, path).toBe(value);
  }
  for (const [k, fields] of Object.entries(expected.history ?? {})) {
    for (const [field, value] of Object.entries(fields)) {
      expectClose(result.history[k][field], value, field === 'penalty' ? 1e-4 : 2e-6, `${field} at k = ${k}`);
    }
  }
}
