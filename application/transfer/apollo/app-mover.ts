import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { Resource, ResourceRepository } from '../../../domain/access/resource.ts';
import type { ApolloApp } from '../../../domain/transfer/apollo-database.ts';
import type { AuditEvent, AuditTrail } from '../../audit/audit-trail.ts';
import { batchesOf } from '../batches.ts';
import { type ApolloJob, IMPORTED_BY, nameTaken } from './job.ts';

const AT_ONCE = 100;

function eventOf({ value, owner }: Resource): AuditEvent {
  return {
    kind: 'resource.registered',
    targetType: 'resource',
    target: value,
    after: { scope: { app: value }, owner },
  };
}

/** Registers the apps. Their owners get no roles by it: they have those that they held in Apollo. */
export class AppMover {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly resources: ResourceRepository,
    private readonly audit: AuditTrail,
  ) {}

  /** Returns the names that belong to someone else's app here, on which Apollo's people must get nothing. */
  async move(apps: readonly ApolloApp[], job: ApolloJob): Promise<ReadonlySet<string>> {
    const { merge, dryRun, progress } = job.options;
    const incoming = this.resourcesOf(apps, job);
    const foreign = new Set<string>();
    for await (const batch of this.resources.scan()) {
      for (const { dimension, value, createdAt } of batch) {
        if (dimension !== 'app') continue;
        const app = incoming.get(value);
        incoming.delete(value);
        // An imported app keeps the time at which Apollo created it, and is known again by that.
        const isSame = merge || app?.createdAt === createdAt;
        if (!isSame) foreign.add(value);
        if (app && isSame) job.counts.apps.kept++;
        else if (app) job.leaveOut('apps', nameTaken('an app'), value);
      }
    }
    const register = async (app: Resource): Promise<void> => {
      if (dryRun || (await this.audit.insertOne(job.call, this.resources, app, eventOf(app)))) {
        job.counts.apps.created++;
      } else {
        foreign.add(app.value);
        job.leaveOut('apps', nameTaken('an app'), app.value);
      }
    };
    for (const batch of batchesOf([...incoming.values()], AT_ONCE)) {
      await Promise.all(batch.map(register));
      progress?.('Apps', job.counts.apps.created, incoming.size);
    }
    return foreign;
  }

  private resourcesOf(apps: readonly ApolloApp[], job: ApolloJob): Map<string, Resource> {
    const resources = new Map<string, Resource>();
    for (const { appId, owner, createdAt } of apps) {
      const value = job.attempt('apps', appId, () => this.policy.scope({ app: appId }).app);
      if (value === undefined || resources.has(value)) continue;
      resources.set(value, { dimension: 'app', value, owner: owner ?? IMPORTED_BY, createdAt, pendingFor: null });
    }
    return resources;
  }
}
