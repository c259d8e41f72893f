import { fold } from './text.ts';

/** Who holds a grant or a token. It keeps the name, so it can be shown after its holder has left. */
export interface Subject {
  readonly kind: 'user' | 'group' | 'service';
  readonly uid: string;
  readonly name: string;
}

/** Stores index by it, so its form must not change. */
export function subjectKey({ kind, uid }: Pick<Subject, 'kind' | 'uid'>): string {
  return `${kind}:${uid}`;
}

export function userSubject({ uid, userId }: { readonly uid: string; readonly userId: string }): Subject {
  return { kind: 'user', uid, name: userId };
}

export function groupSubject({ uid, name }: Omit<Subject, 'kind'>): Subject {
  return { kind: 'group', uid, name };
}

export function implicitGroupSubject(name: string): Subject {
  return { kind: 'group', uid: fold(name), name };
}

export function serviceSubject({ uid, name }: Omit<Subject, 'kind'>): Subject {
  return { kind: 'service', uid, name };
}
