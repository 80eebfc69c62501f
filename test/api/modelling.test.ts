import { readFileSync } from 'node:fs';
import katex from 'katex';
import { expect, test } from 'vitest';
import { kktConditions } from '../../src/api';
import { formatResult } from '../../src/cli/text';
import { renderCsv, renderReport } from '../../src/webview/report';
import { solveText } from '../problems';

const example = (name) => readFileSync(`examples/${name}.optim`, 'utf8');
const REGULATOR = "var x(t), u(t) for t in [0, 1]\nminimize integral(x^2 + u^2)\nx' = u\nx(0) = 1";

test.each([
  ['var F >= 0 N\nparam p = 2 MPa\nmin F\np <= F', 'unit-mismatch', /left side is a pressure.*right a force/],
  ['var x >= 0 m\nmin exp(x)', 'unit-mismatch', /exp takes a plain number/],
  ['param m = 3 kg\nvar x >= 0.005 m\nmin x', 'hidden-unit', /'m' is declared/],
  ['var T >= 0 degC\nmin T\nT - 20 degC >= 5 degC', 'degrees-as-difference', /difference in K/],
  ["var x(t), u(t) for t in [0, 1]\nmin integral(u^2)\nx' = u", 'free-state', /x has no condition/],
  ["var x(t) for t in [0, 1]\nmin x\nx' = 1, x(0) = 0", 'objective-varies', /changes with t/],
  ["var x(t) for t in [0, 1]\nmin x(1)\nx' = 1 or x' = 2", 'unsupported', /either-or cannot change/],
  ['var w >= 0 kg\nmin w\nw * 4 kJ/(kg degC) * 10 degC >= 40 kJ', 'degrees-as-difference', /In a product/],
  ['var x(t)\nmin x(1)', 'missing-span', /needs its span/],
])('%j is told of', async (text, code, pattern) => {
  const { diagnostics } = await solveText(text);
  expect(diagnostics).toContainEqual(expect.objectContaining({ code, message: expect.stringMatching(pattern) }));
});

test('the trajectories and the costate of a regulator are the exact ones', async () => {
  const { trajectories, mesh, variables } = await solveText(REGULATOR);
  const [x, u] = trajectories;
  expect([x.kind, u.kind, variables, mesh.error < 1e-5]).toEqual(['state', 'control', [], true]);
  x.t.forEach((t, k) => {
    expect(x.values[k]).toBeCloseTo(Math.cosh(1 - t) / Math.cosh(1), 5);
    expect(u.values[k]).toBeCloseTo(-Math.sinh(1 - t) / Math.cosh(1), 4);
    expect(x.costate[k]).toBeCloseTo((2 * Math.sinh(1 - t)) / Math.cosh(1), 4);
  });
});

test('an equation whose solution is infinite within the span has no optimum', async () => {
  const { status } = await solveText("var x(t) for t in [0, 2]\nvar last = x(2)\nx' = x^2, x(0) = 1", {
    timeLimit: 20,
  });
  expect(status).not.toBe('optimal');
});

test('the terminal, the CSV and the report show units and the side that holds', async () => {
  const result = await solveText(example('beam-in-units'));
  expect(formatResult(result)).toMatch(/45\.41\d+ kg\n[^]*88\.79\d+ mm[^]*kg\/mm +depth <= 3 \* width/);
  expect(renderCsv(result)).toMatch(/,unit,holds\r\nobjective,.*,kg,\r\n[^]*steady,.*,mm,depth <= 3 \* width/);
  expect(renderReport(result, 'beam')).toMatch(/<\/b> kg<.*depth &lt;= 3 \* width.*kg\/mm/s);
});

test('they show the functions too', async () => {
  const result = await solveText(REGULATOR);
  expect(formatResult(result)).toMatch(/\nx +1 +0\.64805\d+ +0\.64805\d+ +1\n/);
  expect(renderCsv(result)).toMatch(/function,x,1,state,,1\.523\d+,0\r\n/);
  expect(renderReport(result, 'regulator')).toMatch(/estimated relative error.*<figcaption>x<.*Costate of x/s);
});

test.each([
  [
    REGULATOR,
    [
      /\\partial u} = 2\\,\{u\} - \\lambda_\{1\}\(t\) = 0/,
      /-\\psi_\{x\}\(0\) = \\lambda_\{2\}/,
      /\\psi_\{x\}\(1\) = 0/,
    ],
  ],
  [example('least-fuel'), [/\+ \\mathcal\{H\}\(\{T\}\) = 0/]],
  [example('beam-in-units'), [/\\text\{or\}/, /3\\lambda_\{3,1\}/]],
])('the KKT conditions of %j are typeset', async (text, patterns) => {
  const { latex, sections } = await kktConditions(text);
  for (const pattern of patterns) expect(latex).toMatch(pattern);
  for (const line of sections.flatMap(({ lines }) => lines)) katex.renderToString(line);
});

test.each(['x <= 0.5 or x >= 6', 'x <= 2 or x >= 6', 'x = 2 or x >= 6'])(
  '%s casts no doubt on the multipliers',
  async (choice) => {
    const { notes } = await solveText(`var x >= 1\nminimize (x - 3)^2\n${choice}`);
    expect(notes.filter(({ tone }) => tone === 'caution')).toEqual([]);
  },
);

test("a rate constant of Robertson's stiff reactions is chosen with no start and no bound on the states", async () => {
  const { status, objective } = await solveText(`var k >= 0
var a(t), b(t), c(t) for t in [0, 1000]
maximize c(1000) - 2k
a' = -k*a + 1e4*b*c, b' = k*a - 1e4*b*c - 3e7*b^2, c' = 3e7*b^2
a(0) = 1, b(0) = 0, c(0) = 0`);
  expect([status, objective]).toEqual(['optimal', expect.closeTo(0.656756, 5)]);
});
