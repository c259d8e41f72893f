import { useEffect, useRef } from 'preact/hooks';

const PAUSE_MS = 200;

/** An input's handlers, which report its text once the typing pauses and any input method has finished its word. */
export function useTyping(onPause: (text: string) => void) {
  const timer = useRef<number | undefined>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  const onInput = (event: Event & { currentTarget: HTMLInputElement; isComposing?: boolean }): void => {
    const input = event.currentTarget;
    clearTimeout(timer.current);
    if (!event.isComposing) timer.current = setTimeout(() => onPause(input.value.trim()), PAUSE_MS);
  };
  return { onInput, oncompositionend: onInput };
}
