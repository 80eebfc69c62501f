import { expect, it } from 'vitest';
import { unitNamed } from '../../src/language/units/library';
import { describeDimension } from '../../src/language/units/algebra';
import { complete } from '../../src/server/features/completion';
import { format } from '../../src/server/features/formatting';
import { hover } from '../../src/server/features/hover';
import { rename } from '../../src/server/features/rename';
import { LEGEND, semanticTokens } from '../../src/server/features/semantic-tokens';
import { signatureHelp } from '../../src/server/features/signature-help';
import { startEdit } from '../../src/server/features/start-edit';
import { COMMON_UNITS } from '../../src/server/features/unit-names';
import { withoutMarkdown } from '../../src/server/markdown';
import { solveText } from '../problems';
import { apply, edited, open } from './support';

const shown = async (text) => withoutMarkdown((await hover(open(text))).contents.value);
const offered = (text) => complete(open(text)).map(({ label }) => label);
const renamed = (text, name) => {
  const cursor = open(text);
  return edited(cursor, rename(cursor, name))['a.optim'];
};

it('gives the unit of a name, and what a unit is', async () => {
  expect(await shown('var d >= 2 mm\nmin ‸d')).toContain('A variable. It is a length (m), given in mm.');
  expect(await shown('var d >= 2 ‸kN\nmin d')).toBe('A unit: 1 kN is 1000 N.');
  expect(await shown('var T >= 2 ‸degC\nmin T')).toContain('0 degC is 273.15 K');
  expect(await shown("var x(t) for t in [0, 1]\nmin integral(‸x'^2)")).toContain('An unknown function of t.');
  expect(await shown('area(d) = d^2\nvar x\nmin ‸area(x)')).toBe('area(d) = d^2\n\nA function.');
});

it('offers units where one can stand, and none that a name hides', () => {
  for (const text of ['var x >= 5 ‸', 'var x in k‸', 'var x >= 1 N\nmin x to ‸', 'var x >= 5 m/‸'])
    expect(offered(text), text).toContain('kN');
  expect(offered('param N = 3\nvar x >= 5 ‸')).not.toContain('N');
  for (const text of ['min 5 ‸', 'var x\nmin x\nsubject to ‸', 'var x\nmin 2‸', 'var x {i in ‸'])
    expect(offered(text), text).not.toContain('kN');
  expect(offered('area(d) = d^2\nvar x\nmin ‸')).toContain('area');
});

it.each(COMMON_UNITS)('$name is $kind', ({ name, kind }) => {
  expect(describeDimension(unitNamed(name).dimension)).toContain(kind);
});

it("helps with the arguments of the user's functions", () => {
  const help = signatureHelp(open('I(b, h) = b*h^3/12\nvar x\nmin I(x, ‸'));
  expect(help).toMatchObject({ activeParameter: 1, signatures: [{ label: 'I(b, h)', documentation: 'b*h^3/12' }] });
});

it('renames a function, an argument, an unknown function and the time', () => {
  expect(renamed('f(x) = x^2\nvar x\nmin ‸f(x) + f(2)', 'g')).toBe('g(x) = x^2\nvar x\nmin g(x) + g(2)');
  expect(renamed('f(x) = ‸x^2\nvar x\nmin f(x)', 'z')).toBe('f(z) = z^2\nvar x\nmin f(x)');
  const moving = "var x(t), u(t) for t in [0, 1]\nmin integral(u^2)\nx' = u + t, x(0) = 1";
  expect(renamed(moving.replace("x'", "‸x'"), 'y')).toBe(moving.replaceAll('x', 'y'));
  expect(renamed(moving.replace('+ t', '+ ‸t'), 'z')).toBe(moving.replace(/\bt\b/g, 'z'));
});

it('refuses a name that would hide a unit', () => {
  expect(rename(open('var ‸x >= 2 m\nmin x'), 'm').message).toContain('would change');
});

it('colours a unit as one', () => {
  const { data } = semanticTokens(open('var x >= 2 m/s\nmin x'));
  expect([data[7], LEGEND.tokenTypes[data[8]]]).toEqual([3, 'type']);
});

it('formats all four without changing them', () => {
  const text =
    "f( a,b )=a+b\nvar x(t)>=0 m  for t in [0 s,2 s]\nvar on binary\nmin f(x(2 s),1 m)  to  cm\nx'=-3 m/s\non=0==>x(0 s)<=1 m  or x(0 s)>=7 m\n";
  expect(apply(text, format(open(text), { insertSpaces: true, tabSize: 2 }))).toBe(
    "f(a, b) = a + b\nvar x(t) >= 0 m for t in [0 s, 2 s]\nvar on binary\nmin f(x(2 s), 1 m) to cm\nx' = -3 m/s\non = 0 ==> x(0 s) <= 1 m or x(0 s) >= 7 m\n",
  );
});

it('writes a start in the units of each variable', async () => {
  const cursor = open('var d in mm\nvar k in 1/min\nvar T in degC\nmin (d/(1 m))^2 + (k * 1 s)^2 + (T/(1 K))^2\n');
  const values = Object.entries({ d: 3, k: 0.5, T: -5 }).map(([name, value]) => ({ name, value }));
  const text = edited(cursor, startEdit(cursor.analysis, values))['a.optim'];
  expect(text).toContain('start d = 3 mm, k = 0.5/min, T = -5 degC');
  const { history } = await solveText(text);
  expect(history[0].objective).toBeCloseTo(0.003 ** 2 + (0.5 / 60) ** 2 + 268.15 ** 2, 6);
});
