import type { Store } from '../../domain/storage/store.ts';
import type { Call } from './call.ts';
import type { Guard } from './guard.ts';

/** Returns if the call may go ahead, and throws the reason if not. */
export type PermissionPolicy<Input = unknown> = (input: Input, call: Call, guard: Guard) => void | Promise<void>;

export interface UseCase<Input, Output> {
  /**
   * Left out, it may answer "it was already so", and the store makes that answer as durable as a write. That wait is
   * spared one that `never` writes, one that `always` does when it succeeds, and one that must go on while the store takes
   * no writes, and so writes only `ifPossible`.
   */
  readonly writes?: 'never' | 'always' | 'ifPossible';
  readonly policy: PermissionPolicy<Input>;
  run(input: Input, call: Call): Promise<Output>;
}

/** The input of a use case that needs none. */
export type Nothing = Record<string, never>;

/** A use case behind its policy: the only form in which adapters get one. */
export type Guarded<U> =
  U extends UseCase<infer Input, infer Output> ? (input: Input, call: Call) => Promise<Output> : never;

export type AllGuarded<UseCases> = { readonly [Name in keyof UseCases]: Guarded<UseCases[Name]> };

export function guardAll<UseCases extends Record<keyof UseCases, UseCase<never, unknown>>>(
  useCases: UseCases,
  { guard, store }: { readonly guard: Guard; readonly store: Pick<Store, 'durably'> },
): AllGuarded<UseCases> {
  const entries = Object.entries<UseCase<never, unknown>>(useCases).map(([name, useCase]) => {
    const guarded = async (input: never, call: Call): Promise<unknown> => {
      await useCase.policy(input, call, guard);
      // Awaiting takes fewer steps than returning the promise.
      return await useCase.run(input, call);
    };
    const durable: typeof guarded = (input, call) =>
      store.durably?.(() => guarded(input, call)) ?? guarded(input, call);
    return [name, useCase.writes ? guarded : durable];
  });
  return Object.fromEntries(entries) as AllGuarded<UseCases>;
}
