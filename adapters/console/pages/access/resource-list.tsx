import { REGISTER_RESOURCE, RESOURCES } from '../../api/access.ts';
import { mutate, query } from '../../api/client.ts';
import { showBuiltInPolicy } from '../../built-in-policy.ts';
import { ManagedMark } from '../../parts/managed.tsx';
import { suggestUsers } from '../../parts/suggestions.ts';
import { hrefOf, Link, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { Badge, Heading, Section } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { SearchList, useKeyword } from '../../ui/search-list.tsx';
import { useViewer } from '../../viewer.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { SystemRoles } from './system-roles.tsx';

function RegisterDialog() {
  const { root, policy } = useViewer();
  const submit = async (values: FormData): Promise<string> => {
    const input = {
      scope: { [root]: textOf(values, 'value').trim() },
      owner: textOf(values, 'owner').trim() || undefined,
    };
    const { name } = (await mutate(REGISTER_RESOURCE, input)).registerResource;
    navigate(hrefOf('access', { id: name }));
    return access.registered(name);
  };
  return (
    <FormDialog title={access.registerOne(root)} action={access.register} onSubmit={submit}>
      <TextField name="value" field={root} label={common.name} hint={policy.dimensions[0]?.description} required />
      <Picker name="owner" field="userId" label={access.owner} hint={access.ownerHint} suggest={suggestUsers} />
    </FormDialog>
  );
}

function WithoutResources() {
  const viewer = useViewer();
  return (
    <>
      <Heading title={common.pages.access} about={access.aboutWithoutPolicy} />
      {viewer.mayReview({}) && <SystemRoles />}
      <Section
        title={access.builtInPolicy}
        actions={<Button onClick={showBuiltInPolicy}>{access.showBuiltInPolicy}</Button>}
      >
        <p>{access.aboutBuiltInPolicy}</p>
      </Section>
    </>
  );
}

export const ResourceList = () => (useViewer().root ? <Resources /> : <WithoutResources />);

function Resources() {
  const viewer = useViewer();
  const { root } = viewer;
  const keyword = useKeyword();
  const isOpenable = (name: string): boolean => viewer.reviewableParts({ [root]: name }).length > 0;
  const link = (name: string, label = name) => (
    <Link to="access" params={{ id: name }}>
      {label}
    </Link>
  );
  // Grants may name a resource that nobody registered, or one in which the viewer holds nothing.
  const openAnyway = isOpenable(keyword) && link(keyword, access.openAnyway);
  const part = (name: string): string => {
    if (viewer.grantableRoles({ [root]: name }).length > 0) return access.youGrant;
    return isOpenable(name) ? access.youReview : access.youHold;
  };
  return (
    <>
      <Heading title={common.pages.access} about={access.about(root)}>
        {(viewer.configures || viewer.hasDuty('registerResource')) && (
          <Button tone="primary" onClick={() => showDialog(<RegisterDialog />)}>
            {access.registerOne(root)}
          </Button>
        )}
      </Heading>
      <SearchList
        label={common.pages.access}
        search={async (request) => (await query(RESOURCES, request)).resources}
        keyOf={(resource) => resource.name}
        empty={access.noResources(root)}
        otherwise={openAnyway}
        columns={[
          [
            root,
            ({ name, isUnregistered, managedBy }) => (
              <>
                {isOpenable(name) ? link(name) : name}{' '}
                {isUnregistered && <Badge tone="warning">{access.unregistered}</Badge>}
                <ManagedMark by={managedBy} />
              </>
            ),
          ],
          [access.yourPart, ({ name }) => <span class="muted">{part(name)}</span>],
        ]}
      />
      {viewer.mayReview({}) && <SystemRoles />}
    </>
  );
}
