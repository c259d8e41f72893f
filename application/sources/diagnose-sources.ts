import type { Finding } from '../../domain/sources/identity-source.ts';
import type { Needs } from '../needs.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

/** What each outside source says of itself and, given a name, of that person. */
export class DiagnoseSources implements UseCase<{ username: string | undefined }, Finding[]> {
  readonly writes = 'never';
  readonly policy = shellOnly;

  constructor(private readonly deps: Needs<'signInMethods'>) {}

  async run({ username }: { username: string | undefined }): Promise<Finding[]> {
    const { sources } = this.deps.signInMethods;
    return (await Promise.all(sources.map((source) => source.diagnose?.(username) ?? []))).flat();
  }
}
