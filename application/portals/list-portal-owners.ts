import type { Subject } from '../../domain/subject.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { PortalOwners } from './portal-owners.ts';

interface Input {
  readonly portal: string;
}

/** They are no secret: whoever is refused is told to ask them. */
export class ListPortalOwners implements UseCase<Input, Subject[]> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: { portalOwners: PortalOwners }) {}

  run({ portal }: Input): Promise<Subject[]> {
    return this.deps.portalOwners.of(portal);
  }
}
