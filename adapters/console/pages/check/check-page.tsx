import { useState } from 'preact/hooks';
import { useLoad } from '../../api/use-load.ts';
import { ScopeFields, scopeIn, scopeParams } from '../../parts/scope-fields.tsx';
import { suggestCallers } from '../../parts/suggestions.ts';
import { setParams, useParams } from '../../router.tsx';
import { SelectField, TextField } from '../../ui/fields.tsx';
import { Form, textOf } from '../../ui/form.tsx';
import { Heading } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { useViewer } from '../../viewer.ts';
import { check } from '../../words/check.ts';
import { common } from '../../words/common.ts';
import { AnswerPath } from './answer-path.tsx';
import { explain, type Question } from './explain.ts';

function QuestionForm({ initial, onAsk }: { initial: Question; onAsk(question: Question): Promise<void> }) {
  const viewer = useViewer();
  const { permissions } = viewer.policy;
  const [permission, setPermission] = useState(initial.permission || (permissions[0] ?? ''));
  const person = { name: 'userId', label: common.kinds.USER, initial: initial.userId, required: true };
  const ask = (values: FormData) => onAsk({ userId: textOf(values, 'userId').trim(), permission, on: scopeIn(values) });
  return (
    <Form action={check.check} onSubmit={ask}>
      <div class="fields roomy">
        {viewer.hasDuty('checkAccess') ? (
          <Picker {...person} suggest={suggestCallers} />
        ) : (
          <TextField {...person} hint={check.onlyYourself} readOnly />
        )}
        <SelectField
          name="permission"
          label={common.permission}
          choices={permissions}
          value={permission}
          onChange={setPermission}
        />
      </div>
      <ScopeFields initial={initial.on} blank={common.all} />
    </Form>
  );
}

/** The question is kept in the address, so that an answer can be sent to someone as a link. */
export function CheckPage() {
  const viewer = useViewer();
  const params = useParams();
  const userId = (viewer.hasDuty('checkAccess') && params.get('user')) || viewer.me.userId;
  const question = { userId, permission: params.get('permission') ?? '', on: scopeIn(params) };
  const answer = useLoad(async () => (question.permission ? explain(question) : null), question);
  const ask = async (asked: Question): Promise<void> => {
    // Tried first, so that a refusal stands beside its field.
    await explain(asked);
    const blanks = Object.fromEntries([...params.keys()].map((name) => [name, '']));
    setParams({ ...blanks, user: asked.userId, permission: asked.permission, ...scopeParams(asked.on) });
    answer.retry();
  };
  return (
    <>
      <Heading title={common.pages.check} about={check.about} />
      <div class="panel">
        <QuestionForm initial={question} onAsk={ask} />
      </div>
      <div aria-live="polite">
        <Loaded from={answer}>{(it) => (it ? <AnswerPath {...it} /> : <Empty>{check.nothingAsked}</Empty>)}</Loaded>
      </div>
    </>
  );
}
