import { AUDIT, type AuditEntry, type AuditFilter } from '../../api/audit.ts';
import { query } from '../../api/client.ts';
import { ENTRY_ROLE, OWNER_ROLE, PORTAL } from '../../api/portals.ts';
import { useLoad } from '../../api/use-load.ts';
import { ExportButton } from '../../parts/export-button.tsx';
import { Link, setParams, useParams } from '../../router.tsx';
import type { Choice } from '../../ui/fields.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Filter } from '../../ui/filter.tsx';
import { Badge, Heading, Section } from '../../ui/layout.tsx';
import { PagedTable } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { loadVocabulary } from '../../vocabulary.ts';
import { audit, auditKinds } from '../../words/audit.ts';
import { common } from '../../words/common.ts';
import { inWords } from '../../words/portals.ts';
import { credential } from '../../words/records.ts';
import { requests } from '../../words/requests.ts';
import { Change } from './change.tsx';
import { exportAudit } from './export-audit.tsx';
import { SignInChart } from './sign-in-chart.tsx';

/** Local midnight, some days after a date. */
function midnight(date: string | null, daysLater = 0): string | undefined {
  const time = new Date(`${date}T00:00`);
  time.setDate(time.getDate() + daysLater);
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}

function filterIn(params: URLSearchParams, root: string): AuditFilter {
  const given = (name: string): string | undefined => params.get(name) || undefined;
  const [from, to] = [midnight(params.get('from')), midnight(params.get('to'), 1)];
  const [portal, resource] = [given('portal'), given('resource')];
  const within = portal ? { [PORTAL]: portal } : resource ? { [root]: resource } : undefined;
  return {
    about: given('about'),
    within,
    role: given('role'),
    actor: given('actor'),
    target: given('target'),
    kind: given('kind'),
    from,
    to,
  };
}

function Kind({ kind, confirmed }: AuditEntry) {
  return (
    <>
      <span class={kind === 'signin.failed' ? 'kind fault' : 'kind'}>{auditKinds[kind] ?? kind}</span>{' '}
      {!confirmed && <Badge tone="bad">{audit.unconfirmed}</Badge>}
    </>
  );
}

function Actor({ actor, address, via, setUp }: AuditEntry) {
  const { name, file, commit } = (setUp ?? {}) as Record<string, string | null>;
  return (
    <>
      <bdi>{actor ?? '—'}</bdi> <small title={via ? credential(via) : undefined}>{address}</small>
      {name && (
        <div>
          <small title={[file, commit].join(' ')}>
            {audit.bySetUp} <bdi>{name}</bdi> <bdi>{file?.split('/').at(-1)}</bdi> {commit?.slice(0, 7)}
          </small>
        </div>
      )}
    </>
  );
}

/** A group or a service may have a user's name, so each says what it is. */
function Target({ target, targetType }: AuditEntry) {
  const { root } = useViewer();
  const { GROUP, SERVICE } = common.kinds;
  const kind = {
    group: GROUP,
    service: SERVICE,
    portal: requests.portal,
    resource: root,
    review: common.pages.reviews,
  }[targetType];
  return (
    <>
      <bdi class="target">{target ?? '—'}</bdi> {kind && <small>{kind}</small>}
    </>
  );
}

function Details({ about, ...entry }: AuditEntry & Pick<AuditFilter, 'about'>) {
  const { earlierNamesakes: names } = entry;
  return (
    <>
      <Change {...entry} first={about} />
      {names.length > 0 && <span class="badge wraps warning">{audit.earlierNamesakes(names.join(', '))}</span>}
    </>
  );
}

export function AuditPage() {
  const { root, policy } = useViewer();
  const filter = filterIn(useParams(), root);
  const portal = filter.within?.[PORTAL];
  const own = useLoad(async () => (portal ? loadVocabulary(portal) : null), portal).data;
  // The role in the address may be one that no policy has any more.
  const roles = [
    ...new Set([
      ...(own ?? policy).roles.map(({ name }) => name),
      ENTRY_ROLE,
      OWNER_ROLE,
      ...(filter.role ? [filter.role] : []),
    ]),
  ];
  const isFiltered = Object.values(filter).some(Boolean);
  return (
    <>
      <Heading title={common.pages.audit} about={audit.about}>
        <ExportButton run={(onProgress) => exportAudit(filter, onProgress)} />
      </Heading>
      <SignInChart />
      <Section title={audit.log} actions={isFiltered && <Link to="audit">{audit.clearFilters}</Link>}>
        <div class="filters">
          <Filter param="about" label={audit.person} placeholder={audit.personHint} />
          <SelectField
            name="kind"
            label={audit.event}
            choices={[['', common.all], ...Object.entries(auditKinds)]}
            value={filter.kind ?? ''}
            onChange={(kind) => setParams({ kind, page: '' })}
          />
          <Filter param="actor" label={audit.actor} placeholder={audit.wholeName} />
          <Filter param="target" label={audit.target} placeholder={audit.wholeName} />
          {root && <Filter param="resource" label={root} placeholder={audit.wholeName} excludes="portal" />}
          <Filter param="portal" label={requests.portal} placeholder={audit.wholeName} excludes="resource" />
          <SelectField
            name="role"
            label={common.role}
            choices={[['', common.all], ...roles.map((role): Choice => [role, inWords(role)])]}
            value={filter.role ?? ''}
            onChange={(role) => setParams({ role, page: '' })}
          />
          <Filter param="from" label={audit.from} isDate />
          <Filter param="to" label={audit.to} isDate />
        </div>
        <PagedTable
          label={audit.log}
          inputs={filter}
          load={async (page) => (await query(AUDIT, { ...filter, ...page })).audit}
          keyOf={(entry) => entry.id}
          empty={audit.none}
          columns={[
            [audit.time, ({ at }) => <Time at={at} isExact />],
            [audit.event, (entry) => <Kind {...entry} />],
            [audit.actor, (entry) => <Actor {...entry} />],
            [audit.target, (entry) => <Target {...entry} />],
            [audit.details, (entry) => <Details {...entry} about={filter.about} />],
          ]}
        />
      </Section>
    </>
  );
}
