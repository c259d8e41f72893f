import { RetiredNames } from '../../application/access/retired-names.ts';
import { FactMigration } from '../../application/facts/fact-migration.ts';
import { Facts } from '../../application/facts/facts.ts';
import { LoggedFacts } from '../../application/facts/logged-facts.ts';
import type { Factories } from './bindings.ts';
import type { Services } from './service-types.ts';

export const factServices: Factories<Pick<Services, 'FactMigration' | 'Facts' | 'RetiredNames'>> = {
  FactMigration: (get) =>
    new FactMigration(
      get('AuditLog'),
      new LoggedFacts(get('AccessPolicy'), get('UserRepository'), get('ServiceRepository'), get('FactRepository')),
      get('FactRepository'),
      get('BookmarkRepository'),
    ),
  Facts: (get) => new Facts(get('FactRepository'), get('FactMigration')),
  RetiredNames: (get) => new RetiredNames(get('AccessPolicy'), get('Facts'), get('TokenManager'), get('Clock')),
};
