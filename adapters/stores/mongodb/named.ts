import type { Group, GroupRef } from '../../../domain/groups/group.ts';
import type { GroupRepository, NamedRepository } from '../../../domain/groups/group-repository.ts';
import { fold } from '../../../domain/text.ts';
import type { Service, ServiceRepository } from '../../../domain/tokens/service.ts';
import type { CachedRecords } from './cached-records.ts';
import { containing } from './documents.ts';
import type { Layout } from './layout.ts';
import type { Records } from './records.ts';

export function namedLayout<T extends GroupRef>(name: string): Layout<T> {
  return {
    name,
    id: (record) => record.uid,
    keys: { nameKey: (record) => fold(record.name) },
    indexes: [{ key: { nameKey: 1 }, unique: true }],
  };
}

export const GROUPS = namedLayout<Group>('groups');
export const SERVICES = namedLayout<Service>('services');

export function mongoNamed<T extends GroupRef>(records: Records<T>): NamedRepository<T> {
  return {
    ...records.collection(),
    findByUid: (uid) => records.find({ _id: uid }),
    findByName: (name) => records.find({ nameKey: fold(name) }),
    findByNames: (names) => records.list({ nameKey: { $in: names.map(fold) } }),
    search: (keyword, page) => records.page({ nameKey: containing(keyword) }, page, { sort: { nameKey: 1 } }),
    remove: (uid) => records.remove({ _id: uid }),
  };
}

export function mongoGroups(groups: Records<Group>): GroupRepository {
  return { ...mongoNamed(groups), setManager: (uid, manager) => groups.update({ _id: uid }, { $set: { manager } }) };
}

export function mongoServices(services: CachedRecords<Service>): ServiceRepository {
  return {
    ...mongoNamed(services),
    findByUid: services.nextFinder(),
    setDescription: (uid, description) => services.update({ _id: uid }, { $set: { description } }),
  };
}
