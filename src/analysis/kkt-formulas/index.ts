import type { Model } from '../../model';
import { Formulas, UnreadableFormula } from '../formulas';
import { refuseDiscrete, type Refusal } from '../refusal';
import { continuousSections } from './continuous';
import { finiteSections } from './finite';
import type { KktSection } from './section';

export type { KktSection };

const MAX_VARIABLES = 12;
const MAX_CONSTRAINTS = 20;

export interface KktFormulas {
  /** The problem, the Lagrangian, stationarity, feasibility and complementarity. */
  sections: KktSection[];
  /** All of it, for a LaTeX document that uses amsmath. */
  latex: string;
}

/** The problem, its Lagrangian and its KKT system as formulas, with params filled in. A maximisation is shown as min −f. */
export async function kktConditionsOf(model: Model): Promise<KktFormulas | Refusal> {
  const refusal = refuseDiscrete({ ...model, choices: undefined, dynamics: undefined }, 'The KKT conditions need');
  if (refusal) return refusal;
  const { variables, constraints, dynamics } = model;
  if (constraints.pairs) return { refusal: "The KKT conditions are not shown for a problem with 'complements'." };
  const count = dynamics
    ? variables.count - dynamics.samples.filter(({ share }) => share % 1 === 0).length
    : variables.count;
  if (count > MAX_VARIABLES || constraints.count > MAX_CONSTRAINTS) {
    return {
      refusal: `The KKT conditions are shown for up to ${MAX_VARIABLES} variables and ${MAX_CONSTRAINTS} constraints, and the problem has ${count} and ${constraints.count}.`,
    };
  }
  const { math } = await import('../../solver/mathjs');
  try {
    const names = Array.from(variables.lower, (_, j) => variables.name(j));
    const formulas = new Formulas(math, model.graph, names);
    const all = dynamics ? continuousSections(model, dynamics, formulas) : finiteSections(model, formulas);
    const sections = all.filter(({ lines }) => lines.length > 0);
    const latex = sections
      .map(({ title, lines }) => `% ${title}\n\\begin{gather*}\n${lines.join(' \\\\\n')}\n\\end{gather*}\n`)
      .join('\n');
    return { sections, latex };
  } catch (error) {
    if (!(error instanceof UnreadableFormula)) throw error;
    return { refusal: `The KKT conditions cannot be shown: ${error.message}.` };
  }
}
