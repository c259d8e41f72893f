import { useEffect, useRef, useState } from 'preact/hooks';
import { isLeaving, query } from '../../../api/client.ts';
import { asPolicy } from '../../../api/policies.ts';
import { FIND_PORTAL, type PortalWithPolicy } from '../../../api/portals.ts';
import { useLoad } from '../../../api/use-load.ts';
import { Found } from '../../../parts/found.tsx';
import { ManagedWarning } from '../../../parts/managed.tsx';
import { hrefOf, navigate } from '../../../router.tsx';
import { Button } from '../../../ui/button.tsx';
import { showDialog } from '../../../ui/dialog.tsx';
import { Form } from '../../../ui/form.tsx';
import { Heading } from '../../../ui/layout.tsx';
import { toastError } from '../../../ui/toast.tsx';
import { common } from '../../../words/common.ts';
import { editor } from '../../../words/role-editor.ts';
import { presentPortal } from '../change-portal.ts';
import { ChangesDialog } from './changes-dialog.tsx';
import { type Draft, draftOf, policyOf } from './draft.ts';
import { MistakesContext } from './editor-fields.tsx';
import {
  DimensionsSection,
  ExclusiveSection,
  OwnerSection,
  PermissionsSection,
  RolesSection,
} from './editor-sections.tsx';
import { type Mistakes, mistakesIn, ownMistakes, WHOLE } from './mistakes.ts';
import { PolicyChanged, previewPolicy } from './save-policy.ts';

interface Edit {
  /** As it was when the editing began. */
  readonly portal: PortalWithPolicy;
  readonly draft: Draft;
}

/** By the portal's uid. A look at another page of the console loses nothing. */
const unsaved = new Map<string, Edit>();

addEventListener('beforeunload', (event) => {
  if (unsaved.size > 0 && !isLeaving()) event.preventDefault();
});

const editOf = (portal: PortalWithPolicy): Edit => ({ portal, draft: draftOf(asPolicy(portal.policy)) });

function Editor({ found }: { found: PortalWithPolicy }) {
  const [{ portal, draft }, setEdit] = useState(() => unsaved.get(found.uid) ?? editOf(found));
  const [mistakes, setMistakes] = useState<Mistakes>(new Map());
  const [isStale, setStale] = useState(false);
  useEffect(() => document.querySelector<HTMLElement>('.role-editor [aria-invalid=true]')?.focus(), [mistakes]);

  const onChange = (part: Partial<Draft>): void => {
    const edit = { portal, draft: { ...draft, ...part } };
    unsaved.set(portal.uid, edit);
    setEdit(edit);
  };
  const leave = (): void => {
    unsaved.delete(portal.uid);
    navigate(hrefOf('portals', { id: portal.name }));
  };
  const startAgain = async (): Promise<void> => {
    setEdit(editOf(await presentPortal(portal)));
    unsaved.delete(portal.uid);
    setStale(false);
  };
  const refuse = (all: Mistakes): never => {
    setMistakes(all);
    throw new Error([editor.hasMistakes(all.size), all.get(WHOLE) ?? ''].join(' '));
  };
  const review = async (_: FormData, signal: AbortSignal): Promise<void> => {
    const own = ownMistakes(draft, Object.keys(asPolicy(portal.policy)?.roles ?? {}));
    if (own.size > 0) refuse(own);
    setMistakes(own);
    const policy = policyOf(draft);
    const changes = await previewPolicy(portal, policy).catch((error: unknown) => {
      setStale(error instanceof PolicyChanged);
      const all = mistakesIn(error, draft);
      return all ? refuse(all) : Promise.reject(error);
    });
    if (!signal.aborted)
      showDialog(<ChangesDialog portal={portal} policy={policy} changes={changes} onSaved={leave} />);
  };

  const beside = (
    <>
      <Button onClick={leave}>{common.cancel}</Button>
      {isStale && <Button onClick={() => startAgain().catch(toastError)}>{editor.startAgain}</Button>}
    </>
  );
  return (
    <div class="role-editor">
      <Heading title={editor.title(portal.title)} parent="portals" about={editor.about} />
      <ManagedWarning by={portal.policyManagedBy} />
      <MistakesContext.Provider value={mistakes}>
        <Form key={portal.version} action={editor.review} beside={beside} onSubmit={review}>
          <PermissionsSection draft={draft} onChange={onChange} />
          <DimensionsSection draft={draft} onChange={onChange} />
          <OwnerSection draft={draft} onChange={onChange} />
          <RolesSection draft={draft} onChange={onChange} />
          <ExclusiveSection draft={draft} onChange={onChange} />
        </Form>
      </MistakesContext.Provider>
    </div>
  );
}

export function EditorPage({ id }: { id: string }) {
  const loading = useLoad(async () => (await query(FIND_PORTAL, { name: id })).portal, id);
  // Whatever becomes of the portal, what was typed stays.
  const first = useRef(loading.data);
  first.current ??= loading.data;
  if (first.current) return <Editor found={first.current} />;
  return (
    <Found id={id} parent="portals" from={loading}>
      {() => null}
    </Found>
  );
}
