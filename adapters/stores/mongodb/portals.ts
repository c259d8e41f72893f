import { groupBy } from '../../../domain/lists.ts';
import { addressKeyOf, hostKeyOf } from '../../../domain/portals/address.ts';
import type { Portal } from '../../../domain/portals/portal.ts';
import type { PortalRepository } from '../../../domain/portals/portal-repository.ts';
import { frozen, RECORD_CACHE_SIZE } from '../caching.ts';
import { AnnouncedRecords } from './announced-records.ts';
import type { Cache, Shelf } from './cache.ts';
import type { Database } from './database.ts';
import type { Layout } from './layout.ts';
import { mongoNamed, namedLayout } from './named.ts';
import { sharedQuery } from './shared-query.ts';

const NAMED = namedLayout<Portal>('portals');

export const PORTALS: Layout<Portal> = {
  ...NAMED,
  keys: { ...NAMED.keys, addressKey: addressKeyOf, host: hostKeyOf },
  indexes: [...NAMED.indexes, { key: { addressKey: 1 }, unique: true }, { key: { host: 1 } }],
};

type OptionalField = { [Name in keyof Portal]-?: undefined extends Portal[Name] ? Name : never }[keyof Portal];

/** An update that lacks one of these removes it. */
const OPTIONAL_FIELDS: Readonly<Record<OptionalField, ''>> = {
  needsSecondFactor: '',
  maxSignInMinutes: '',
  findable: '',
  policyId: '',
  closedPaths: '',
  groupFilter: '',
  limitGroupList: '',
};

/** Cached by host. A portal that comes to a host changes that host's list, so its coming is announced too. */
export class PortalRecords extends AnnouncedRecords<Portal> {
  private readonly shelf: Shelf<readonly Portal[]>;

  private readonly load = sharedQuery(async (hosts: readonly string[]): Promise<ReadonlyMap<string, Portal[]>> => {
    const keep = this.shelf.beforeReading();
    const byHost = groupBy(await this.list({ host: { $in: [...new Set(hosts)] } }), hostKeyOf);
    for (const [key, portals] of byHost) keep(key, frozen(portals));
    return byHost;
  });

  constructor(database: Database, cache: Cache) {
    super(database, PORTALS, cache, { field: 'host', keyOf: hostKeyOf });
    this.shelf = cache.shelf(PORTALS.name, RECORD_CACHE_SIZE, (portals) => JSON.stringify(portals).length);
  }

  override insert(portals: readonly Portal[]): Promise<Portal[]> {
    return this.announcing(portals.map(hostKeyOf), () => super.insert(portals));
  }

  replace(portal: Portal): Promise<boolean> {
    const fields = { ...portal, addressKey: addressKeyOf(portal), host: hostKeyOf(portal) };
    const $unset = Object.fromEntries(Object.entries(OPTIONAL_FIELDS).filter(([name]) => !(name in portal)));
    return this.announcing([fields.host], () =>
      this.update({ _id: portal.uid, version: portal.version - 1 }, { $set: fields, $unset }),
    );
  }

  async onHost(key: string): Promise<readonly Portal[]> {
    const confirmed = this.shelf.get(key) && (await this.cache.confirm().then(() => this.shelf.get(key)));
    return confirmed ?? (await this.load(key)).get(key) ?? [];
  }
}

export function mongoPortals(portals: PortalRecords): PortalRepository {
  return {
    ...mongoNamed(portals),
    findByHost: (key) => portals.onHost(key),
    update: (portal) => portals.replace(portal),
  };
}
