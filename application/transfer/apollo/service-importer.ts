import { serviceSubject } from '../../../domain/subject.ts';
import { fold, toLine } from '../../../domain/text.ts';
import { checkServiceName, MAX_DESCRIPTION_LENGTH, type Service } from '../../../domain/tokens/service.ts';
import { IMPORTED_BY } from '../../../domain/transfer/apollo-actor.ts';
import type { ApolloConsumer } from '../../../domain/transfer/apollo-database.ts';
import { subjectEvent } from '../../audit/events.ts';
import type { Needs } from '../../needs.ts';
import { type ApolloJob, type ImportedSubject, type ImportedSubjects, nameTaken } from './job.ts';

/** Each consumer becomes a service that is named by its app id. */
export class ServiceImporter {
  constructor(private readonly deps: Needs<'services' | 'clock' | 'auditTrail'>) {}

  async import(
    consumers: readonly ApolloConsumer[],
    hasLeft: (giver: string) => boolean,
    job: ApolloJob,
  ): Promise<ImportedSubjects> {
    const subjects = new Map<string, ImportedSubject>();
    const names = new Set<string>();
    for (const consumer of consumers) {
      // Before Apollo 2.0 two consumers could have one app id, and they must not share their roles.
      const wanted = names.has(fold(consumer.appId.trim())) ? `${consumer.appId}-${consumer.key}` : consumer.appId;
      const name = job.attempt('services', wanted, () => checkServiceName(wanted));
      if (name === undefined) continue;
      if (names.has(fold(name))) {
        job.leaveOut('services', 'Another consumer has this name.', name);
        continue;
      }
      names.add(fold(name));
      if (hasLeft(consumer.createdBy) && !(await this.isBrought(name, job))) {
        job.leaveOut('services', 'It was made in Apollo by someone who may not enter here.', name);
        continue;
      }
      const imported = await this.importOne(name, toLine(consumer.name ?? '', MAX_DESCRIPTION_LENGTH) || null, job);
      if (imported) subjects.set(consumer.key, imported);
    }
    return subjects;
  }

  private async isBrought(name: string, job: ApolloJob): Promise<boolean> {
    const stored = await this.deps.services.findByName(name);
    return stored !== null && job.brought(stored);
  }

  private async importOne(
    name: string,
    description: string | null,
    job: ApolloJob,
  ): Promise<ImportedSubject | undefined> {
    const stored = await this.deps.services.findByName(name);
    if (stored && (job.options.merge || job.brought(stored))) {
      job.counts.services.kept++;
      return { subject: serviceSubject(stored), isNew: false };
    }
    const made = { uid: job.newUid(), createdAt: this.deps.clock.now(), createdBy: IMPORTED_BY };
    const service: Service = { ...made, name, description };
    const event = subjectEvent('service.created', serviceSubject(service), { after: { name, description } });
    if (
      stored ||
      !(job.options.dryRun || (await this.deps.auditTrail.insertOne(job.call, this.deps.services, service, event)))
    ) {
      return job.leaveOut('services', nameTaken('a service'), name);
    }
    job.counts.services.created++;
    return { subject: serviceSubject(service), isNew: true };
  }
}
