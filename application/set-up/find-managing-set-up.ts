import type { Resource } from '../../domain/access/resource.ts';
import { type AppliedSetUp, type ManagedMark, markKey, memberId, resourceId } from '../../domain/set-up/managed.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { batched } from '../support/batching.ts';
import { signedIn } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

type Thing = Pick<ManagedMark, 'kind' | 'id'>;

type Input = Thing | { readonly userId: string; readonly group: string } | { readonly resource: string };

type Deps = Needs<'managedMarks' | 'appliedSetUps' | 'accountManager' | 'resources' | 'accessPolicy' | 'scheduler'>;

export type ManagingSetUp = Pick<AppliedSetUp, 'name' | 'file' | 'commit' | 'appliedAt'>;

/** Null for what no set-up manages. All the rows of a list share their reads. */
export class FindManagingSetUp implements UseCase<Input, ManagingSetUp | null> {
  readonly writes = 'never';
  /** The caller has the thing from a use case that let them see it. */
  readonly policy = signedIn;

  /** By `markKey`. */
  private readonly find = batched(async (ids: string[]): Promise<ReadonlyMap<string, AppliedSetUp | undefined>> => {
    const marks = await this.deps.managedMarks.findByIds(ids);
    const keys = [...new Set(marks.map(({ setUp }) => setUp))];
    const setUps = new Map(
      (keys.length > 0 ? await this.deps.appliedSetUps.findByKeys(keys) : []).map((it) => [it.key, it]),
    );
    return new Map(marks.map((mark) => [markKey(mark), setUps.get(mark.setUp)]));
  });

  /** The port finds them one at a time, so a list takes one pass over them all, and only if there is a set-up. */
  private readonly findResources = batched(async (values: string[]): Promise<ReadonlyMap<string, Resource>> => {
    const { resources, appliedSetUps, accessPolicy, scheduler } = this.deps;
    const [wanted, found] = [new Set(values), new Map<string, Resource>()];
    if ((await appliedSetUps.all()).length === 0) return found;
    for await (const batch of resources.scan()) {
      for (const it of batch)
        if (it.dimension === accessPolicy.rootDimension && wanted.has(it.value)) found.set(it.value, it);
      await scheduler.pauseIfDue();
    }
    return found;
  });

  constructor(private readonly deps: Deps) {}

  async run(input: Input): Promise<ManagingSetUp | null> {
    const thing =
      'kind' in input
        ? input
        : await ('group' in input ? this.membership(input.userId, input.group) : this.resource(input.resource));
    const setUp = thing && (await this.find(thing.id)).get(markKey(thing));
    return setUp ? { name: setUp.name, file: setUp.file, commit: setUp.commit, appliedAt: setUp.appliedAt } : null;
  }

  private async resource(value: string): Promise<Thing | null> {
    const resource = (await this.findResources(value)).get(value);
    return resource ? { kind: 'resource', id: resourceId(resource) } : null;
  }

  private async membership(userId: string, name: string): Promise<Thing | null> {
    const account = await this.deps.accountManager.find(userId);
    const group = account?.groups.find((it) => fold(it.name) === fold(name.trim()));
    return account && group ? { kind: 'member', id: memberId(group.uid, account.uid) } : null;
  }
}
