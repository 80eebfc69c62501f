import type { VNode } from 'preact';
import type { Result } from '../../api';
import { hasPrices } from '../../result/prices';
import { Fold } from '../fold';
import { useSend } from '../host';
import { showsLaterSolve, takesStart, type ExportFormat, type View } from '../protocol';
import { Comparison } from './comparison';
import { DualitySection } from './duality';
import { Iterations } from './iterations';
import { KktConditions } from './kkt';
import { LandscapeSection } from './landscape';
import { RangesSection } from './ranges';
import { Sensitivity } from './sensitivity';
import { gistOfTrust, Trust, TRUST_TITLE } from './trust';

const EXPORTS: [ExportFormat, string][] = [
  ['html', 'HTML report'],
  ['json', 'JSON'],
  ['csv', 'CSV'],
  ['png', 'PNG'],
];

/** Defined variables come last. */
const hasTwoVariables = ({ variables }: Result): boolean =>
  variables.slice(0, 3).filter(({ defined }) => !defined).length === 2;

const hasDuality = ({ status, sense, constraints, mesh }: Result): boolean =>
  status === 'optimal' &&
  sense !== 'feasibility' &&
  constraints.length > 0 &&
  !mesh &&
  !constraints.some(({ holds }) => holds);

function Footer({ offersStart }: { offersStart: boolean }): VNode {
  const send = useSend();
  return (
    <footer class="controls">
      <span class="muted">Export</span>
      {EXPORTS.map(([format, label]) => (
        <button
          key={format}
          class="quiet"
          aria-label={`Export ${label}`}
          onClick={() => send({ type: 'export', format })}
        >
          {label}
        </button>
      ))}
      {offersStart && (
        <button class="quiet apart" onClick={() => send({ type: 'useSolutionAsStart' })}>
          Use solution as start
        </button>
      )}
    </footer>
  );
}

/** Everything that waits until it is wanted. A study that a command began shows even while the solve runs. */
export function Folds({ view }: { view: View }): VNode {
  const result = view.result?.sense === undefined ? undefined : view.result;
  const isFirst = !showsLaterSolve(view);
  return (
    <div class="folds">
      {result && hasPrices(result) && (
        <Fold id="trust" title={TRUST_TITLE} gist={gistOfTrust(result)}>
          <Trust result={result} />
        </Fold>
      )}
      {isFirst && result && hasTwoVariables(result) && !result.discreteVariables && !result.mesh && (
        <Fold id="landscape" title="Landscape" gist="contours, feasible region and path">
          <LandscapeSection view={view} result={result} />
        </Fold>
      )}
      {result && result.history.length > 0 && (
        <Fold id="iterations" title="Iterations" gist="step by step">
          <Iterations result={result} />
        </Fold>
      )}
      {isFirst && !result?.mesh && (result ?? view.sweep) && (
        <Fold id="sweep" title="Sensitivity" gist="how the optimum moves">
          <Sensitivity view={view} />
        </Fold>
      )}
      {isFirst && result?.status === 'optimal' && result.isLinear && (
        <Fold id="ranges" title="Ranges" gist="how far the prices and the answer hold">
          <RangesSection view={view} />
        </Fold>
      )}
      {isFirst && result && hasDuality(result) && (
        <Fold id="duality" title="Duality" gist="the gap, and how the penalty closes it">
          <DualitySection view={view} result={result} />
        </Fold>
      )}
      {isFirst && (result ?? view.comparison) && (
        <Fold id="comparison" title="Compare φ functions">
          <Comparison view={view} />
        </Fold>
      )}
      {isFirst && (result ?? view.kkt) && (
        <Fold id="kkt" title="KKT conditions" gist="as formulas, with their solutions">
          <KktConditions view={view} />
        </Fold>
      )}
      {!isFirst && <p class="muted small">For sensitivity and the other studies, pick the first solve.</p>}
      {(result ?? (view.result && view.output)) && (
        <Footer
          offersStart={isFirst && takesStart(view) && !!result && hasPrices(result) && result.variables.length > 0}
        />
      )}
    </div>
  );
}
