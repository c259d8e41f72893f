import { DELETE_RESOURCE, GRANTS, type Grant, RESOURCES } from '../../api/access.ts';
import { mutate, query } from '../../api/client.ts';
import type { Scope } from '../../api/graphql.ts';
import { LARGEST_PAGE, type Page } from '../../api/paging.ts';
import { useLoad } from '../../api/use-load.ts';
import { GrantButton } from '../../parts/grant-dialog.tsx';
import { DeletionWarning, ManagedNotice } from '../../parts/managed.tsx';
import { ReportButton } from '../../parts/report-button.tsx';
import { requireAsInSnapshot, Snapshot } from '../../parts/snapshot.tsx';
import { unknownValuesIn } from '../../parts/unknown-values.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { useViewer } from '../../viewer.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { Matrix } from './matrix.tsx';
import { WhoCan } from './who-can.tsx';

const grantsWithin = async (within: Scope): Promise<Page<Grant>> =>
  (await query(GRANTS, { within, limit: LARGEST_PAGE })).grants;

/** A resource has no id, so its grants are what tells it from a namesake. */
function GrantsThatEnd({ items, hasMore }: Page<Grant>) {
  const holders = common.someOf([...new Set(items.map(({ subject }) => subject.name))]);
  return <p>{items.length > 0 ? access.grantsThatEnd(items.length, hasMore, holders) : access.noGrants}</p>;
}

export function ResourcePage({ id }: { id: string }) {
  const viewer = useViewer();
  const scope = { [viewer.root]: id };
  const parts = viewer.reviewableParts(scope);
  const [firstPart] = parts;
  const known = useLoad(
    async () => !firstPart || !(await unknownValuesIn(firstPart)).some(({ dimension }) => dimension === viewer.root),
    firstPart,
  );
  const { data: managedBy } = useLoad(async () => {
    const { resources } = await query(RESOURCES, { keyword: id, limit: LARGEST_PAGE });
    return resources.items.find(({ name }) => name === id)?.managedBy;
  }, id);
  const remove = (): void =>
    confirmThen(
      access.deleteWarning(id),
      async (values) => {
        requireAsInSnapshot(values, id, await grantsWithin(scope));
        await mutate(DELETE_RESOURCE, { scope });
        navigate(hrefOf('access'));
      },
      <>
        <DeletionWarning by={managedBy} />
        <Snapshot name={id} load={() => grantsWithin(scope)}>
          {(grants) => <GrantsThatEnd {...grants} />}
        </Snapshot>
      </>,
    );
  return (
    <>
      <Heading title={id} parent="access">
        {firstPart && <ReportButton on={firstPart} />}
        <GrantButton of={viewer.policy} within={scope} initialScope={firstPart} isPrimary />
        {known.data && viewer.configures && (
          <Button tone="danger" onClick={remove}>
            {common.delete}
          </Button>
        )}
      </Heading>
      <ManagedNotice by={managedBy} />
      {firstPart && known.data ? (
        <>
          <Matrix of={viewer.policy} resource={scope} parts={parts} />
          <WhoCan of={viewer.policy} resource={scope} initial={firstPart} />
        </>
      ) : firstPart ? (
        <Loaded from={known}>{() => <p class="notice warning">{access.unknownResource(viewer.root, id)}</p>}</Loaded>
      ) : (
        <Empty>{common.notForYou}</Empty>
      )}
    </>
  );
}
