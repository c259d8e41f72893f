import { type Area, MAIN_AREA, type Portal } from '../../api/portals.ts';
import { requireUnchanged } from '../../api/stale.ts';
import { ManagedWarning } from '../../parts/managed.tsx';
import { UntoldClients } from '../../parts/untold-clients.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Checkbox, LinesField, TextField } from '../../ui/fields.tsx';
import { InputError, linesOf, textOf } from '../../ui/form.tsx';
import { Badge, Section } from '../../ui/layout.tsx';
import { numberOf } from '../../ui/number-field.tsx';
import { Table } from '../../ui/table.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { lifetimes } from '../../words/lifetimes.ts';
import { portals } from '../../words/portals.ts';
import { changePortal, presentArea } from './change-portal.ts';
import { SignInAgeBadge, SignInAgeField } from './sign-in-age.tsx';

const LABELS = {
  url: portals.url,
  paths: portals.paths,
  public: portals.public,
  secondFactor: portals.secondFactor,
  maxSignInMinutes: lifetimes.maxSignInMinutes,
};

const NO_AREA: Omit<Area, 'name'> = { paths: [], public: false, secondFactor: false, maxSignInMinutes: null };

const typedIn = (values: FormData) => ({
  paths: linesOf(values, 'paths'),
  public: values.has('public'),
  secondFactor: values.has('secondFactor'),
  maxSignInMinutes: numberOf(values, 'maxSignInMinutes'),
});

/** A portal with no address has no use for paths, but may have kept some from when it had one. */
const hasPaths = ({ url, areas }: Portal): boolean => url !== '' || areas.some(({ paths }) => paths.length > 0);

function AreaFields({ portal, area }: { portal: Portal; area?: Area }) {
  return (
    <>
      {hasPaths(portal) && (
        <LinesField
          name="paths"
          field="areas"
          label={portals.paths}
          hint={portals.pathsHint}
          required={portal.url !== '' && area?.name !== MAIN_AREA}
          initial={area?.paths}
          placeholder="/admin"
        />
      )}
      <Checkbox name="public" label={portals.isPublic} isInitiallyChecked={area?.public} />
      <Checkbox name="secondFactor" label={portals.areaTakesFactor} isInitiallyChecked={area?.secondFactor} />
      <SignInAgeField of={area} />
    </>
  );
}

function NewAreaDialog({ portal }: { portal: Portal }) {
  // Its paths start at the address, so a new address is worth a question.
  const edit = useEdit(LABELS, { ...NO_AREA, url: portal.url }, { isOneThing: true });
  const save = (values: FormData): Promise<string | null> =>
    changePortal(portal, ({ url, areas }) => {
      const name = textOf(values, 'area').trim();
      if (areas.some((it) => it.name.toLowerCase() === name.toLowerCase()))
        throw new InputError(portals.areaExists, 'area');
      const changes = edit.changesTo({ ...NO_AREA, url }, typedIn(values));
      return changes && { areas: [...areas, { ...NO_AREA, name, ...changes }] };
    });
  return (
    <FormDialog title={portals.addArea} action={edit.action ?? common.save} onSubmit={save}>
      <TextField name="area" label={common.name} placeholder="admin" required />
      <AreaFields portal={portal} />
      <ManagedWarning by={portal.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}

function EditAreaDialog({ portal, area }: { portal: Portal; area: Area }) {
  const edit = useEdit(LABELS, { ...area, url: portal.url }, { isOneThing: true });
  const save = (values: FormData): Promise<string | null> =>
    changePortal(portal, (present) => {
      const edited = presentArea(present, area.name);
      const changes = edit.changesTo({ ...edited, url: present.url }, typedIn(values));
      return changes && { areas: present.areas.map((it) => (it === edited ? { ...it, ...changes } : it)) };
    });
  return (
    <FormDialog title={portals.editPortal(area.name)} action={edit.action ?? common.save} onSubmit={save}>
      <AreaFields portal={portal} area={area} />
      <ManagedWarning by={portal.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}

function Actions({ portal, area }: { portal: Portal; area: Area }) {
  const remove = (): void =>
    confirmThen(
      portals.areaWarning(area.name, portal.url !== ''),
      () =>
        changePortal(portal, (present) => {
          requireUnchanged(area.name, area, presentArea(present, area.name));
          return { areas: present.areas.filter(({ name }) => name !== area.name) };
        }),
      <>
        <ManagedWarning by={portal.managedBy} />
        <UntoldClients of={{ portal: portal.name }} />
      </>,
    );
  return (
    <>
      <Button tone="plain" about={area.name} onClick={() => showDialog(<EditAreaDialog portal={portal} area={area} />)}>
        {common.edit}
      </Button>
      {area.name !== MAIN_AREA && (
        <Button tone="plain danger" about={area.name} onClick={remove}>
          {common.delete}
        </Button>
      )}
    </>
  );
}

function Paths({ name, paths }: Area) {
  return (
    <span class="chips">
      {paths.map((path) => (
        <code key={path}>{path}</code>
      ))}
      {name === MAIN_AREA && <span class="muted">{portals.otherPaths}</span>}
    </span>
  );
}

function WhoEnters({ portal, area }: { portal: Portal; area: Area }) {
  if (area.public) return <Badge tone="bad">{portals.public}</Badge>;
  return (
    <>
      {portals.withEntry}{' '}
      {(portal.secondFactor || area.secondFactor) && <Badge tone="good">{portals.secondFactor}</Badge>}{' '}
      <SignInAgeBadge of={[portal, area]} />
    </>
  );
}

export function Areas({ portal }: { portal: Portal }) {
  const mayChange = useViewer().configures;
  const add = mayChange && (
    <Button onClick={() => showDialog(<NewAreaDialog portal={portal} />)}>{portals.addArea}</Button>
  );
  return (
    <Section title={portals.areas} about={portals.aboutAreas} actions={add}>
      <Table
        label={portals.areas}
        rows={portal.areas}
        keyOf={(area) => area.name}
        empty={null}
        columns={[
          [portals.area, ({ name }) => <bdi>{name}</bdi>],
          ...(hasPaths(portal) ? [[portals.paths, (area: Area) => <Paths {...area} />] as const] : []),
          [portals.whoEnters, (area) => <WhoEnters portal={portal} area={area} />],
          ['', (area) => mayChange && <Actions portal={portal} area={area} />],
        ]}
      />
    </Section>
  );
}
