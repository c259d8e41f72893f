import { useState } from 'preact/hooks';
import { type Grant, type Subject, WHO_CAN } from '../../api/access.ts';
import { query } from '../../api/client.ts';
import type { Scope } from '../../api/graphql.ts';
import type { Page, PageRequest } from '../../api/paging.ts';
import { AsAtField, timeIn } from '../../parts/as-at-field.tsx';
import { Origin, ScopeChips, SubjectName, scopeText } from '../../parts/names.tsx';
import { ScopeFields, scopeIn } from '../../parts/scope-fields.tsx';
import { UnknownValues } from '../../parts/unknown-values.tsx';
import { useChoices } from '../../parts/use-choices.ts';
import { setParams } from '../../router.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Form, textOf } from '../../ui/form.tsx';
import { Badge, Section } from '../../ui/layout.tsx';
import { PagedTable } from '../../ui/table.tsx';
import type { Vocabulary } from '../../vocabulary.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { keyOfSubject } from './matrix-data.ts';

interface Question {
  readonly permission: string;
  readonly on: Scope;
  readonly at: string | undefined;
}

interface Allowed extends Subject {
  readonly label?: string;
  readonly grant: Grant | null;
  readonly parts: readonly { readonly scope: Scope }[];
}

async function loadAllowed(question: Question, page: PageRequest): Promise<Page<Allowed>> {
  const { items, services, hasMore } = (await query(WHO_CAN, { ...question, ...page })).whoCan;
  const people = items.map(
    ({ user, parts, decision }): Allowed => ({
      parts,
      kind: 'USER',
      name: user.userId,
      label: user.name,
      grant: decision.grant,
    }),
  );
  const machines = services.map(
    ({ name, parts, decision }): Allowed => ({ parts, kind: 'SERVICE', name, grant: decision.grant }),
  );
  return { items: hasMore ? people : [...people, ...machines], hasMore };
}

function Parts({ parts, of }: Pick<Allowed, 'parts'> & { of: Scope }) {
  if (parts.length === 0) return <span class="muted">{access.allOfIt}</span>;
  return (
    <>
      {parts.map(({ scope }) => (
        <div key={scopeText(scope)} class="part">
          <Badge tone="warning">{access.onlyPart}</Badge>{' '}
          <ScopeChips
            isBare
            scope={Object.fromEntries(Object.entries(scope).filter(([name]) => !Object.hasOwn(of, name)))}
          />
        </div>
      ))}
    </>
  );
}

/** The server's own answer, person by person. */
export function WhoCan({ of, resource, initial }: { of: Vocabulary; resource: Scope; initial: Scope }) {
  const [[question, turn], setQuestion] = useState<[Question | null, number]>([null, 0]);
  const [at, setAt] = useState<string>();
  const choices = useChoices(of, { at });
  // A portal's page has another list.
  const param = of.portal ? 'allowed' : 'page';
  const ask = (values: FormData): void => {
    setParams({ [param]: '' });
    setQuestion([
      { permission: textOf(values, 'permission'), on: { ...resource, ...scopeIn(values) }, at: timeIn(values) },
      turn + 1,
    ]);
  };
  return (
    <Section title={access.whoCan} about={access.aboutWhoCan}>
      <div class="question">
        <Form action={access.listThem} isQuestion onSubmit={ask}>
          <div class="fields roomy" aria-busy={choices.isLoading}>
            <SelectField name="permission" label={common.permission} choices={choices.permissions} />
            <AsAtField onChange={setAt} />
          </div>
          <ScopeFields of={choices} fixed={resource} initial={initial} blank={common.all} />
        </Form>
      </div>
      {question && (
        <div key={turn}>
          <UnknownValues on={question.on} />
          <PagedTable<Allowed>
            label={access.whoCan}
            param={param}
            inputs={question}
            load={(page) => loadAllowed(question, page)}
            keyOf={keyOfSubject}
            empty={access.nobody}
            columns={[
              [access.who, (allowed) => <SubjectName {...allowed} />],
              [access.why, ({ grant }) => <Origin grant={grant} />],
              [access.where, ({ parts }) => <Parts parts={parts} of={question.on} />],
            ]}
          />
        </div>
      )}
    </Section>
  );
}
