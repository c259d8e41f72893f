import { type Fact, type FactRepository, factId } from '../../../domain/facts/fact.ts';
import type { Layout } from './layout.ts';
import { type Records, STEP } from './records.ts';

export const FACTS: Layout<Fact> = { name: 'facts', id: factId, indexes: [{ key: { about: 1, kind: 1 } }] };

export function mongoFacts(facts: Records<Fact>): FactRepository {
  return {
    ...facts.collection(),
    // Not an upsert, since servers differ in what they answer to the loser when two race.
    async note(all) {
      const stored = new Set(await facts.insert(all));
      const updates = all
        .filter((fact) => !stored.has(fact))
        .map((fact) => ({
          filter: { _id: factId(fact) },
          update: { $min: { firstAt: fact.firstAt }, $max: { lastAt: fact.lastAt } },
        }));
      for (let start = 0; start < updates.length; start += STEP)
        await facts.updateUnannounced(updates.slice(start, start + STEP));
    },
    find: (kind, about) => facts.list({ about: { $in: about }, kind }),
    removeAbout: async (about) => void (await facts.removeAll({ about })),
  };
}
