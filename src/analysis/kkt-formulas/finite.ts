import type { Model } from '../../model';
import type { Formulas } from '../formulas';
import { complementarity, conditionsOf, relation, sum, times } from './conditions';
import { eitherOrs } from './either-or';
import type { KktSection } from './section';

/** For a problem whose variables are one number each. */
export function finiteSections(model: Model, formulas: Formulas): KktSection[] {
  const { objective, graph } = model;
  const f = formulas.of(objective?.body ?? graph.constant(0), 0, objective?.maximize ? -1 : 1);
  const gradient = formulas.gradient(f).map((partial) => formulas.tex(partial));

  const plain = conditionsOf(model, formulas);
  const chosen = eitherOrs(model, formulas);
  const conditions = [...plain, ...chosen.parts];
  return [
    {
      title: 'Problem',
      lines: [
        `\\min\\quad ${formulas.tex(f)}`,
        ...(conditions.length > 0 ? ['\\text{subject to}'] : []),
        ...plain.map((condition) => relation(condition) + condition.label),
        ...chosen.lines,
      ],
    },
    {
      title: 'Lagrangian',
      lines: [
        `\\mathcal{L} = ${sum(
          formulas.tex(f),
          conditions.map(({ multiplier, term }) => times(multiplier, term)),
        )}`,
      ],
    },
    {
      title: 'Stationarity',
      lines: formulas.names.map(
        (name, j) =>
          `\\frac{\\partial \\mathcal{L}}{\\partial ${name}} = ${sum(
            gradient[j],
            conditions.map(({ multiplier, slopes }) => times(multiplier, slopes[j])),
          )} = 0`,
      ),
    },

    { title: 'Feasibility', lines: [...plain.map(relation), ...chosen.lines] },
    {
      title: 'Complementarity',
      lines: [
        ...complementarity(conditions),
        ...(chosen.lines.length > 0 ? ['\\text{The multipliers of a side that is not taken are 0.}'] : []),
      ],
    },
  ];
}
