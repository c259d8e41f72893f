import { type ComponentChildren, createContext } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { ApiError } from '../api/client.ts';
import { ErrorText } from './error-text.tsx';

/** A mistake that the console itself can see, in the reader's language. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly field: string,
  ) {
    super(message);
  }
}

interface Failure {
  readonly error: unknown;
  /** The name of the control at fault; undefined if the form has none. */
  readonly control: string | undefined;
}

export const FailureContext = createContext<Failure | null>(null);

export const textOf = (values: FormData, name: string): string => values.get(name)?.toString() ?? '';

export const linesOf = (values: FormData, name: string): string[] =>
  textOf(values, name)
    .split('\n')
    .filter((line) => line.trim() !== '');

function controlAtFault(form: HTMLFormElement, error: unknown): HTMLInputElement | undefined {
  const field = error instanceof ApiError || error instanceof InputError ? error.field : undefined;
  if (!field) return undefined;
  const controls = [...form.querySelectorAll<HTMLInputElement>('[data-field]')];
  return controls.find((control) => control.name === field || control.dataset.field === field);
}

/** The second half of a double click must not answer a warning that the first has raised. */
function ignoreRepeat(event: MouseEvent): void {
  if (event.detail > 1) event.preventDefault();
}

export interface FormProps {
  /** The words on the submit button. */
  readonly action: string;
  readonly isDestructive?: boolean;
  /** Another button. */
  readonly beside?: ComponentChildren;
  readonly children: ComponentChildren;
  onSubmit(values: FormData): unknown;
}

/** The controls hold their own values, so a refusal leaves what was typed. */
export function Form({ action, isDestructive, beside, children, onSubmit }: FormProps) {
  const [failure, setFailure] = useState<Failure | null>(null);
  const [isBusy, setBusy] = useState(false);
  const isSending = useRef(false);

  const submit = async (form: HTMLFormElement): Promise<void> => {
    if (isSending.current) return;
    isSending.current = true;
    setBusy(true);
    setFailure(null);
    try {
      await onSubmit(new FormData(form));
    } catch (error) {
      const control = controlAtFault(form, error);
      setFailure({ error, control: control?.name });
      control?.focus();
    }
    isSending.current = false;
    setBusy(false);
  };

  return (
    <form
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        void submit(event.currentTarget);
      }}
    >
      <FailureContext.Provider value={failure}>{children}</FailureContext.Provider>
      {failure && !failure.control && (
        <p class="notice error" role="alert">
          <span>
            <ErrorText error={failure.error} />
          </span>
        </p>
      )}
      <div class="actions">
        {beside}
        <button
          type="submit"
          class={isDestructive ? 'primary danger' : 'primary'}
          aria-disabled={isBusy}
          onClick={ignoreRepeat}
        >
          {action}
        </button>
      </div>
    </form>
  );
}
