import { query } from '../../api/client.ts';
import { SEARCH_PORTALS } from '../../api/portals.ts';
import { ManagedMark } from '../../parts/managed.tsx';
import { Link } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { SearchList } from '../../ui/search-list.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { portals } from '../../words/portals.ts';
import { NewPortalDialog } from './portal-dialog.tsx';
import { DelegatedPortals } from './roles/delegated-portals.tsx';

const namesOf = (all: readonly { name: string }[]): string => common.someOf(all.map(({ name }) => name));

export function PortalList() {
  const viewer = useViewer();
  return (
    <>
      <Heading title={common.pages.portals} about={portals.about}>
        {viewer.configures && (
          <Button tone="primary" onClick={() => showDialog(<NewPortalDialog />)}>
            {portals.newPortal}
          </Button>
        )}
      </Heading>
      {viewer.reviewsPortals && (
        <SearchList
          label={common.pages.portals}
          searchBy={portals.searchBy}
          search={async (request) => (await query(SEARCH_PORTALS, request)).portals}
          keyOf={(portal) => portal.name}
          empty={portals.none}
          columns={[
            [
              portals.title,
              ({ name, title, managedBy }) => (
                <>
                  {' '}
                  <Link to="portals" params={{ id: name }}>
                    <bdi>{title}</bdi>
                  </Link>{' '}
                  <ManagedMark by={managedBy} />
                </>
              ),
            ],
            [portals.url, ({ url }) => url || <span class="muted">{portals.noAddress}</span>],
            [portals.areas, ({ areas }) => namesOf(areas)],
            [portals.owners, ({ owners }) => namesOf(owners)],
          ]}
        />
      )}
      <DelegatedPortals />
    </>
  );
}
