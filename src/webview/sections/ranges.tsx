import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Ranges } from '../../api';
import { COST_COLUMNS, SIDE_COLUMNS } from '../duality';
import { useSend } from '../host';
import type { View } from '../protocol';
import { usePage } from '../tables/pager';
import { PlainTable } from '../tables/plain-table';
import { StudyStatus } from './study-status';
import { NoteList } from './verdict';

function Outcome({ constraints, variables, isDegenerate, message }: Ranges): VNode {
  const [sides, costs] = [usePage(constraints), usePage(variables)];
  return (
    <>
      <NoteList notes={[{ tone: isDegenerate ? 'caution' : 'neutral', message }]} />
      <PlainTable label="Ranges of the constant sides" columns={SIDE_COLUMNS} rows={sides.page} />
      {sides.pager}
      <PlainTable label="Ranges of the costs" columns={COST_COLUMNS} rows={costs.page} />
      {costs.pager}
    </>
  );
}

export function RangesSection({ view }: { view: View }): VNode {
  const send = useSend();
  useEffect(() => {
    if (!view.ranges) send({ type: 'study', request: { kind: 'ranges' } });
  }, [view.run]);
  return (
    <>
      <StudyStatus kind="ranges" study={view.ranges} />
      {view.ranges?.outcome && <Outcome {...view.ranges.outcome} />}
    </>
  );
}
