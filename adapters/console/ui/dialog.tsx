import { type ComponentChildren, Fragment, type VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isLeaving } from '../api/client.ts';
import { Cell, useCell } from '../cell.ts';
import { common } from '../words/common.ts';
import { Button } from './button.tsx';
import { Form, type FormProps } from './form.tsx';
import { toast } from './toast.tsx';

const open = new Cell<VNode | null>(null);
let opened = 0;
let opener: Element | null = null;
/** Set while the open dialog waits for its work. */
let work: AbortController | null = null;

addEventListener('beforeunload', (event) => {
  if (work && !isLeaving()) event.preventDefault();
});

/** Takes the place of any that is open. */
export function showDialog(dialog: VNode): void {
  if (!open.value) opener = document.activeElement;
  work = null;
  open.set(<Fragment key={++opened}>{dialog}</Fragment>);
}

export function closeDialog(): void {
  if (!open.value) return;
  document.querySelector('dialog')?.close();
  work = null;
  open.set(null);
  const next = opener instanceof HTMLElement && opener.isConnected ? opener : document.querySelector('main');
  next?.focus({ preventScroll: true });
}

/** Closing would not call back what has been sent. So a dialog at work is asked to stop, and stays to tell the outcome. */
function dismissDialog(): void {
  if (work) work.abort();
  else closeDialog();
}

/** For a new page, which starts at its top. */
export function leaveDialog(): void {
  dismissDialog();
  document.querySelector('dialog')?.style.setProperty('--scrolled', '0px');
}

export const DialogHost = () => useCell(open);

export function Dialog({ title, isWide, children }: { title: string; isWide?: boolean; children: ComponentChildren }) {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.style.setProperty('--scrolled', `${scrollY}px`);
    dialog.current?.showModal();
  }, []);
  const onCancel = (event: Event): void => {
    event.preventDefault();
    dismissDialog();
  };
  // A browser closes it at the second Escape, whatever the page says.
  const onClose = (): void => {
    if (open.value && dialog.current?.isConnected) dialog.current.showModal();
  };
  return (
    <dialog ref={dialog} class={isWide ? 'wide' : undefined} aria-labelledby={id} onCancel={onCancel} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

const CHECKING = 'stillChecking';

/** Stands for a warning that may be on its way. The first press of the dialog's button does not overtake it. */
export const Checking = () => <input type="hidden" name={CHECKING} aria-busy="true" />;

interface FormDialogProps extends Omit<FormProps, 'onSubmit' | 'beside' | 'isQuestion'> {
  readonly title: string;
  readonly isWide?: boolean;
  /** Its work has several steps, and looks at the signal between them. */
  readonly canStop?: boolean;
  /** Resolves to the sentence that says it is done, to the dialog that comes next, or to null to stay. */
  onSubmit(values: FormData, stop: AbortSignal): Promise<string | VNode | null>;
}

export function FormDialog({ title, isWide, canStop, onSubmit, children, ...form }: FormDialogProps) {
  const [stage, setStage] = useState<'idle' | 'working' | 'dismissed'>('idle');
  const wasHeldBack = useRef(false);
  const submit = async (values: FormData): Promise<void> => {
    if (values.has(CHECKING) && !wasHeldBack.current) {
      wasHeldBack.current = true;
      throw new Error(common.stillChecking);
    }
    const own = new AbortController();
    own.signal.addEventListener('abort', () => setStage('dismissed'));
    work = own;
    setStage('working');
    try {
      const outcome = await onSubmit(values, own.signal);
      if (outcome === null) return;
      if (typeof outcome !== 'string') return showDialog(outcome);
      if (work === own) closeDialog();
      toast(outcome);
    } finally {
      if (work === own) work = null;
      setStage('idle');
    }
  };
  const cancel = <Button onClick={dismissDialog}>{canStop && stage !== 'idle' ? common.stop : common.cancel}</Button>;
  return (
    <Dialog title={title} isWide={isWide}>
      <Form {...form} onSubmit={submit} beside={cancel}>
        {children}
        {stage === 'dismissed' && (
          <p class="notice" role="alert">
            {canStop ? common.stopping : common.alreadySent}
          </p>
        )}
      </Form>
    </Dialog>
  );
}

/** The words of a destructive action. */
export interface Warning {
  readonly title: string;
  /** What will be lost. */
  readonly loss: string;
  readonly action: string;
  readonly done: string;
}

/** `details` stand below the words. */
export function confirmThen(
  { title, loss, action, done }: Warning,
  act: (values: FormData) => Promise<unknown>,
  details?: VNode,
): void {
  showDialog(
    <FormDialog title={title} action={action} isDestructive onSubmit={(values) => act(values).then(() => done)}>
      <p>{loss}</p>
      {details}
    </FormDialog>,
  );
}
