import { query } from '../../api/client.ts';
import type { ManagingSetUp } from '../../api/managed.ts';
import { readUpTo } from '../../api/paging.ts';
import { mutateOn, type Shown } from '../../api/stale.ts';
import { DELETE_SERVICE, SEARCH_SERVICES, SERVICE_PREFIX } from '../../api/tokens.ts';
import { useLoad } from '../../api/use-load.ts';
import { AuditButton } from '../../parts/audit-button.tsx';
import { Found } from '../../parts/found.tsx';
import { Grants } from '../../parts/grants.tsx';
import { DeletionWarning, ManagedNotice } from '../../parts/managed.tsx';
import { Tokens } from '../../parts/tokens.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { services } from '../../words/tokens.ts';

const MOST_MATCHES = 10_000;

/** The API finds services only by a part of the name. */
async function findService(keyword: string) {
  const found = await readUpTo(
    MOST_MATCHES,
    async (page) => (await query(SEARCH_SERVICES, { keyword, ...page })).services,
  );
  const service = found.items.find(({ name }) => name.toLowerCase() === keyword.toLowerCase());
  return service ? { kind: 'SERVICE' as const, ...service } : null;
}

function remove(service: Shown & { readonly managedBy: ManagingSetUp | null }): void {
  const { name } = service;
  confirmThen(
    services.deleteWarning(name),
    () => mutateOn(service, DELETE_SERVICE, { name }).then(() => navigate(hrefOf('services'))),
    <DeletionWarning by={service.managedBy} />,
  );
}

export function ServicePage({ id }: { id: string }) {
  const { me } = useViewer();
  return (
    <Found id={id} parent="services" from={useLoad(() => findService(id), id)}>
      {(service) => (
        <>
          <Heading title={service.name} parent="services" about={service.description}>
            <AuditButton about={SERVICE_PREFIX + service.name} />
            <Button tone="danger" onClick={() => remove(service)}>
              {common.delete}
            </Button>
          </Heading>
          <ManagedNotice by={service.managedBy} />
          {me.isSuperAdmin && <Tokens service={service} />}
          <Grants of={service} />
        </>
      )}
    </Found>
  );
}
