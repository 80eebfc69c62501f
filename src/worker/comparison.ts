import { solve, type ProblemInput, type Refusal, type SolveRequest } from '../api';
import type { ComparedRun } from '../webview/protocol';

const PAPER_PHIS = ['phi1', 'phi2', 'phi3', 'phi4'];

/** Solves locally with φ1 to φ4, and with the problem's own φ where that is another. Only finished solves are listed. */
export async function comparePhis(
  input: ProblemInput,
  request: SolveRequest,
  onStep: () => void,
): Promise<ComparedRun[] | Refusal> {
  const runs: ComparedRun[] = [];
  for (const phi of [undefined, ...PAPER_PHIS]) {
    if (runs.some((run) => run.phi === phi)) continue;
    const result = await solve(input, { ...request, options: { ...request.options, phi, search: 'local' } });
    const { status, message, objective, history, method, noise } = result;
    if (status === 'cancelled') break;
    if (status === 'invalid' && phi === undefined) return { refusal: message };
    runs.push({ phi: phi ?? result.phi ?? '', status, message, objective, history, method, noise });
    onStep();
  }
  if (runs.length === 0) return { refusal: 'The comparison was cancelled.' };
  const rank = ({ phi }: ComparedRun): number => (PAPER_PHIS.includes(phi) ? PAPER_PHIS.indexOf(phi) : Infinity);
  return runs.sort((a, b) => rank(a) - rank(b));
}
