import { type Fact, type FactRepository, factId, merged } from '../../../domain/facts/fact.ts';
import { Table } from './table.ts';

export function memoryFacts(): FactRepository {
  const table = new Table<Fact, never, 'about'>({ id: factId, shared: { about: ({ about }) => [about] } });
  return {
    ...table.collection(),
    async note(facts) {
      for (const fact of facts) table.put(merged(table.get(factId(fact)) ?? fact, fact));
    },
    find: async (kind, about) => table.filter('about', about).filter((fact) => fact.kind === kind),
    removeAbout: async (about) => void table.removeMany(table.filter('about', [about]).map(factId)),
  };
}
