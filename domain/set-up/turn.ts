import type { RecordKind } from '../record-kind.ts';

/** Whose turn it is to apply a set-up. There is one for all names, since a set-up can adopt from another. */
export interface Turn {
  readonly name: string;
  /** The run that has it, or had it last. */
  readonly runId: string;
  /** The run renews it as it works, so it lapses after a crash. */
  readonly heldUntil: number;
}

export interface TurnRepository {
  find(): Promise<Turn | null>;
  /** Only if the last run to have it was `lastRunId`, and `isFree` says so. */
  pass(lastRunId: string | null, next: Omit<Turn, 'name'>, isFree?: (turn: Turn) => boolean): Promise<boolean>;
}

const NAME = 'apply';

export const SET_UP_TURNS: RecordKind<Turn, TurnRepository> = {
  name: 'setUpTurns',
  fields: { name: 'text', runId: 'text', heldUntil: 'number' },
  key: ({ name }) => name,
  expires: false,
  isBackedUp: false,
  port: ({ find, change }) => ({
    find: () => find(NAME),
    async pass(lastRunId, next, isFree = () => true) {
      const mayPass = (turn: Turn | null): boolean => (turn ? turn.runId === lastRunId && isFree(turn) : !lastRunId);
      return (await change(NAME, (turn) => (mayPass(turn) ? { ...next, name: NAME } : null))) !== null;
    },
  }),
};
