import fc from 'fast-check';
import { derivative, parse } from 'mathjs/number';
import { describe, expect, test } from 'vitest';
import { CompiledProblem } from '../../src/derivatives/compiled-problem';
import { decompose } from '../../src/derivatives/decomposition';
import { workspace } from '../../src/engine/workspace';
import { PlainEvaluator } from '../../src/derivatives/plain-evaluator';
import { expectClose, problemFrom } from '../problems';

const NAMES = ['x', 'y', 'z'];

function denseDerivatives(problem, point, y = [], objectiveWeight = 1) {
  const compiled = new CompiledProblem(problem);
  const { jacobianPattern, hessianPattern } = compiled;
  const rows = new Float64Array(y.length);
  const gradient = new Float64Array(point.length);
  const jacobianValues = new Float64Array(jacobianPattern.columnIndex.length);
  const hessianValues = new Float64Array(hessianPattern.rowIndex.length);
  const value = compiled.evaluate(Float64Array.from(point), rows);
  compiled.differentiate(gradient, jacobianValues);
  compiled.hessian(objectiveWeight, Float64Array.from(y), hessianValues);
  const jacobian = y.map(() => point.map(() => 0));
  jacobian.forEach((row, i) => {
    for (let k = jacobianPattern.rowStart[i]; k < jacobianPattern.rowStart[i + 1]; k++) {
      row[jacobianPattern.columnIndex[k]] = jacobianValues[k];
    }
  });
  const hessian = point.map(() => point.map(() => 0));
  point.forEach((_, j) => {
    for (let k = hessianPattern.columnStart[j]; k < hessianPattern.columnStart[j + 1]; k++) {
      hessian[j][hessianPattern.rowIndex[k]] = hessian[hessianPattern.rowIndex[k]][j] = hessianValues[k];
    }
  });
  return { value, rows: [...rows], gradient: [...gradient], jacobian, hessian };
}

const symbolic = (node, name) => derivative(node, name, { simplify: false });

/** `text` is the model's objective, and `formula` the same function as mathjs reads it. */
function expectAgreement(text, formula, point) {
  const scope = Object.fromEntries(NAMES.map((name, j) => [name, point[j]]));
  const tree = parse(formula);
  const problem = problemFrom(`var x, y, z\n${text}`);
  const { value, gradient, hessian } = denseDerivatives(problem, point);
  const plain = new PlainEvaluator(problem);
  expectClose(value, tree.evaluate(scope), 1e-10, formula);
  expectClose(plain.evaluate(Float64Array.from(point)), tree.evaluate(scope), 1e-10, formula);
  NAMES.forEach((name, j) => {
    const slope = symbolic(tree, name);
    expectClose(gradient[j], slope.evaluate(scope), 1e-9, `∂/∂${name} of ${formula}`);
    expectClose(plain.gradient(1).values[j], slope.evaluate(scope), 1e-9, `plain ∂/∂${name} of ${formula}`);
    for (let k = 0; k <= j; k++) {
      expectClose(
        hessian[j][k],
        symbolic(slope, NAMES[k]).evaluate(scope),
        1e-8,
        `∂²/∂${name}∂${NAMES[k]} of ${formula}`,
      );
    }
  });
}

// Each form is defined and moderate for any moderate argument.
const UNARY = [
  ...['sin', 'cos', 'atan', 'tanh', 'asinh'].map((name) => (a) => `${name}(${a})`),
  ...['exp', 'sinh', 'cosh', 'tan', 'asin', 'acos', 'atanh'].map((name) => (a) => `${name}(0.9 * sin(${a}))`),
  ...['sqrt', 'cbrt', 'log', 'log10', 'acosh'].map((name) => (a) => `${name}(2.5 + cos(${a}))`),
  ...[2, 3, 4, 5, -1, 1.5].map((power) => (a) => `(1.2 + sin(${a}))^(${power})`),
  (a) => `-(${a})`,
  (a) => `1.7^sin(${a})`,
  (a) => `abs(sin(${a}) - 2)`,
];
const BINARY = [
  (a, b) => `${a} + ${b}`,
  (a, b) => `${a} - (${b})`,
  (a, b) => `(${a}) * (${b})`,
  (a, b) => `(${a}) / (2 + sin(${b}))`,
  (a, b) => `(2 + sin(${a}))^cos(${b})`,
];

function formulas(depth) {
  const leaf = fc.constantFrom(...NAMES, ...NAMES, '2x', '0.5', 'pi');
  if (depth === 0) return leaf;
  const inner = formulas(depth - 1);
  return fc.oneof(
    { weight: 1, arbitrary: leaf },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom(...UNARY), inner).map(([form, a]) => form(a)) },
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...BINARY), inner, inner).map(([form, a, b]) => form(a, b)) },
  );
}

const points = fc.array(
  fc.integer({ min: -150, max: 150 }).map((k) => k / 100 + 0.003),
  { minLength: 3, maxLength: 3 },
);

describe('against mathjs', () => {
  test('each function', () => {
    for (const form of UNARY) expectAgreement(`minimize ${form('x * y')}`, form('x * y'), [0.7, -0.4, 0]);
  });

  test('random formulas', () => {
    const property = fc.property(formulas(3), points, (formula, point) =>
      expectAgreement(`minimize ${formula}`, formula, point),
    );
    fc.assert(property, { seed: 1, numRuns: 120 });
  });

  test('shared subexpressions', () => {
    const property = fc.property(formulas(2), formulas(1), points, (u, v, point) =>
      expectAgreement(
        `var u = ${u} + x\nvar v = u * (${v})\nminimize u * v + sin(v) + 3u`,
        'U * V + sin(V) + 3 * U'.replaceAll('V', `(U * (${v}))`).replaceAll('U', `(${u} + x)`),
        point,
      ),
    );
    fc.assert(property, { seed: 2, numRuns: 25 });
  });

  test.each([
    ['log1p(x * y)', 'log(1 + x * y)'],
    ['expm1(x * y)', 'exp(x * y) - 1'],
    ['log2(x * y)', 'log(x * y) / log(2)'],
    ['atan2(x * z, y)', 'atan(x * z / y)'],
    ['max(x * y, z^2) * min(x * y, z^3)', 'z^2 * x * y'],
    ['x * floor(z) * y', 'x * y'],
    ['if x > 1 then log(-x) else x^2 * y', 'x^2 * y'],
  ])('%s', (text, formula) => expectAgreement(`minimize ${text}`, formula, [0.7, 0.4, 1.3]));
});

test('the Jacobian, and the Hessian of the Lagrangian', () => {
  const problem = problemFrom('var x, y\nvar p = x * y\nminimize p^2\nsubject to\n p <= 1\n x^3 + p = 2\n 2y >= 0');
  expect(denseDerivatives(problem, [2, 3], [10, 100, 1000], 0.5)).toEqual({
    value: 36,
    rows: [6, 14, 6],
    gradient: [36, 24],
    jacobian: [
      [3, 2],
      [15, 2],
      [0, 2],
    ],
    hessian: [
      [1209, 122],
      [122, 4],
    ],
  });
});

test('an undefined shared value in a branch not taken does no harm', () => {
  const problem = problemFrom('var x\nvar r = sqrt(x)\nminimize if x > 0 then r * exp(r) + r else x^2');
  expect(denseDerivatives(problem, [-3])).toMatchObject({ value: 9, gradient: [-6], hessian: [[2]] });
});

test('a family has one kernel and a sparse Hessian, whatever its size', () => {
  const problem = problemFrom('var x{1..5000}\nminimize sum{i in 2..5000} i * (x[i] - x[i - 1]^2 + 1 / i)^2');
  expect(decompose(workspace(), problem).kernels).toHaveLength(1);
  expect(new CompiledProblem(problem).hessianPattern.rowIndex).toHaveLength(9999);
});
