interface Props {
  readonly onClick: () => unknown;
  readonly tone?: 'primary' | 'danger' | 'plain' | 'plain danger';
  /** Tells screen readers which row it acts on. */
  readonly about?: string;
  readonly children: string;
}

export function Button({ onClick, tone, about, children }: Props) {
  return (
    <button type="button" class={tone} aria-label={about && `${children}: ${about}`} onClick={onClick}>
      {children}
    </button>
  );
}
