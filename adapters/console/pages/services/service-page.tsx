import { mutate, query } from '../../api/client.ts';
import { readUpTo } from '../../api/paging.ts';
import { DELETE_SERVICE, SEARCH_SERVICES } from '../../api/tokens.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { Grants } from '../../parts/grants.tsx';
import { Tokens } from '../../parts/tokens.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { common } from '../../words/common.ts';
import { services } from '../../words/tokens.ts';

const MOST_MATCHES = 10_000;

/** The API finds services only by a part of the name. */
async function findService(keyword: string) {
  const found = await readUpTo(
    MOST_MATCHES,
    async (page) => (await query(SEARCH_SERVICES, { keyword, ...page })).services,
  );
  return found.items.find(({ name }) => name.toLowerCase() === keyword.toLowerCase()) ?? null;
}

function remove(name: string): void {
  confirmThen(services.deleteWarning(name), () =>
    mutate(DELETE_SERVICE, { name }).then(() => navigate(hrefOf('services'))),
  );
}

export function ServicePage({ id }: { id: string }) {
  return (
    <Found id={id} parent="services" from={useLoad(() => findService(id), id)}>
      {({ name, description }) => (
        <>
          <Heading title={name} parent="services" about={description}>
            <Button tone="danger" onClick={() => remove(name)}>
              {common.delete}
            </Button>
          </Heading>
          <Tokens service={name} />
          <Grants of={{ kind: 'SERVICE', name }} />
        </>
      )}
    </Found>
  );
}
