import { useState } from 'preact/hooks';

/** Holds a form back once if there is something to warn of, and lets it through when the same warnings come again. */
export function useWarnings(anyway: string) {
  const [shown, setShown] = useState<readonly string[]>([]);
  const isHeldBack = (warnings: readonly string[]): boolean => {
    setShown(warnings);
    return warnings.some((warning) => !shown.includes(warning));
  };
  const notices = shown.map((warning) => (
    <p key={warning} class="notice warning" role="alert">
      {warning}
    </p>
  ));
  return { isHeldBack, notices, action: shown.length > 0 ? anyway : undefined };
}
