import type { FunctionComponent } from 'preact';
import { query } from '../../api/client.ts';
import { OUTBOX } from '../../api/outbox.ts';
import { useLoad } from '../../api/use-load.ts';
import { Link } from '../../router.tsx';
import { Heading, Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { useViewer, type Viewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { overview } from '../../words/overview.ts';
import { ConflictsLine, ReviewsLine, TokensLine, UnusedLine } from './access-lines.tsx';
import { AllWell } from './line.tsx';
import { OwnerlessLine } from './ownerless-line.tsx';
import { AdminsLine, DormantLine } from './people-lines.tsx';

function MessagesLine() {
  const loading = useLoad(async () => (await query(OUTBOX, {})).outbox, null);
  if (loading.data?.givenUp === 0) return <AllWell title={overview.messages.title} />;
  return (
    <Section {...overview.messages}>
      <Loaded from={loading}>{({ givenUp }) => <Link to="outbox">{overview.givenUp(givenUp)}</Link>}</Loaded>
    </Section>
  );
}

const managesUsers = (viewer: Viewer): boolean => viewer.hasDuty('manageUsers');
const seesGrants = (viewer: Viewer): boolean => viewer.hasDuty('checkAccess') || viewer.ownPlaces.length > 0;
const isSuperAdmin = ({ me }: Viewer): boolean => me.isSuperAdmin;

const LINES: readonly (readonly [FunctionComponent, isFor: (viewer: Viewer) => boolean])[] = [
  [OwnerlessLine, (viewer) => viewer.runsGroups || viewer.hasDuty('checkAccess')],
  [AdminsLine, managesUsers],
  [UnusedLine, seesGrants],
  [DormantLine, managesUsers],
  [TokensLine, isSuperAdmin],
  [ConflictsLine, (viewer) => viewer.reviewsPortals],
  [MessagesLine, isSuperAdmin],
  [ReviewsLine, (viewer) => viewer.seesReviews],
];

export const seesOverview = (viewer: Viewer): boolean => viewer.hasAccounts && LINES.some(([, isFor]) => isFor(viewer));

export function OverviewPage() {
  const viewer = useViewer();
  return (
    <>
      <Heading title={common.pages.overview} about={overview.about} />
      {LINES.map(([Line, isFor], i) => isFor(viewer) && <Line key={i} />)}
    </>
  );
}
