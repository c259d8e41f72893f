import { mutate, query } from '../../api/client.ts';
import { CREATE_SERVICE, SEARCH_SERVICES } from '../../api/tokens.ts';
import { ManagedMark } from '../../parts/managed.tsx';
import { SubjectLink } from '../../parts/names.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { Heading } from '../../ui/layout.tsx';
import { SearchList } from '../../ui/search-list.tsx';
import { Time } from '../../ui/time.tsx';
import { common } from '../../words/common.ts';
import { services } from '../../words/tokens.ts';

async function createService(values: FormData): Promise<string> {
  const input = { name: textOf(values, 'name'), description: textOf(values, 'description') || undefined };
  const { name } = (await mutate(CREATE_SERVICE, input)).createService;
  navigate(hrefOf('services', { id: name }));
  return common.created(name);
}

function NewServiceDialog() {
  return (
    <FormDialog title={services.newService} action={common.create} onSubmit={createService}>
      <TextField name="name" label={common.name} required />
      <TextField name="description" label={services.description} />
    </FormDialog>
  );
}

export function ServiceList() {
  return (
    <>
      <Heading title={common.pages.services} about={services.about}>
        <Button tone="primary" onClick={() => showDialog(<NewServiceDialog />)}>
          {services.newService}
        </Button>
      </Heading>
      <SearchList
        label={common.pages.services}
        search={async (request) => (await query(SEARCH_SERVICES, request)).services}
        keyOf={(service) => service.name}
        empty={services.none}
        columns={[
          [
            common.name,
            ({ name, managedBy }) => (
              <>
                <SubjectLink kind="SERVICE" name={name} /> <ManagedMark by={managedBy} />
              </>
            ),
          ],
          [services.description, ({ description }) => description],
          [services.createdBy, ({ createdBy }) => createdBy],
          [services.createdAt, ({ createdAt }) => <Time at={createdAt} />],
        ]}
      />
    </>
  );
}
