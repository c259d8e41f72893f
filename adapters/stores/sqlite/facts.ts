import { type Fact, type FactRepository, factId, merged } from '../../../domain/facts/fact.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { Table } from './table.ts';

export function sqliteFacts(db: Connection): FactRepository {
  const table = new Table<Fact>(db, {
    name: 'facts',
    keys: { id: factId, about: ({ about }) => about, kind: ({ kind }) => kind },
  });
  const noteOne = (fact: Fact): boolean =>
    table.add([fact]).length > 0 || table.change('id = ?', [factId(fact)], (stored) => merged(stored, fact));
  return {
    ...table.collection({ id: factId }),
    note: async (facts) => void (await db.writeInSteps(facts, (step) => step.map(noteOne))),
    find: (kind, about) => table.list(`about IN ${ANY} AND kind = ?`, [listOf(about), kind]),
    removeAbout: async (about) => void (await table.removeInSteps('about = ?', [about])),
  };
}
