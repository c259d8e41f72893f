import { type ComponentChildren, Fragment, type VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { Cell, useCell } from '../cell.ts';
import { common } from '../words/common.ts';
import { Button } from './button.tsx';
import { Form, type FormProps } from './form.tsx';
import { toast } from './toast.tsx';

const open = new Cell<VNode | null>(null);
let opened = 0;
let opener: Element | null = null;

/** Takes the place of any that is open. */
export function showDialog(dialog: VNode): void {
  if (!open.value) opener = document.activeElement;
  open.set(<Fragment key={++opened}>{dialog}</Fragment>);
}

export function closeDialog(): void {
  if (!open.value) return;
  document.querySelector('dialog')?.close();
  open.set(null);
  const next = opener instanceof HTMLElement && opener.isConnected ? opener : document.querySelector('main');
  next?.focus({ preventScroll: true });
}

export const DialogHost = () => useCell(open);

export function Dialog({ title, isWide, children }: { title: string; isWide?: boolean; children: ComponentChildren }) {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.style.setProperty('--scrolled', `${scrollY}px`);
    dialog.current?.showModal();
  }, []);
  return (
    <dialog ref={dialog} class={isWide ? 'wide' : undefined} aria-labelledby={id} onCancel={closeDialog}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

interface FormDialogProps extends Omit<FormProps, 'onSubmit' | 'beside'> {
  readonly title: string;
  readonly isWide?: boolean;
  /** Resolves to the sentence that says it is done, to the dialog that comes next, or to null to stay. */
  onSubmit(values: FormData): Promise<string | VNode | null>;
}

export function FormDialog({ title, isWide, onSubmit, ...form }: FormDialogProps) {
  const submit = async (values: FormData): Promise<void> => {
    const own = opened;
    const outcome = await onSubmit(values);
    if (outcome === null) return;
    if (typeof outcome !== 'string') return showDialog(outcome);
    if (own === opened) closeDialog();
    toast(outcome);
  };
  return (
    <Dialog title={title} isWide={isWide}>
      <Form {...form} onSubmit={submit} beside={<Button onClick={closeDialog}>{common.cancel}</Button>} />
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
