import type { Guard } from './access/guard.ts';
import type { Call } from './call.ts';

/** Returns if the call may go ahead, and throws the reason if not. */
export type PermissionPolicy<Input = unknown> = (input: Input, call: Call, guard: Guard) => void | Promise<void>;

export interface UseCase<Input, Output> {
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
  guard: Guard,
): AllGuarded<UseCases> {
  const entries = Object.entries<UseCase<never, unknown>>(useCases).map(([name, useCase]) => [
    name,
    async (input: never, call: Call): Promise<unknown> => {
      await useCase.policy(input, call, guard);
      return useCase.run(input, call);
    },
  ]);
  return Object.fromEntries(entries) as AllGuarded<UseCases>;
}
