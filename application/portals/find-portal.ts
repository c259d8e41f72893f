import type { Portal } from '../../domain/portals/portal.ts';
import type { Needs } from '../needs.ts';
import { callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { requireMayReview } from './policies.ts';

interface Input {
  readonly name: string;
}

const canReviewPortal: PermissionPolicy<Input> = ({ name }, call, guard) =>
  requireMayReview(callerOf(call), name, guard);

export class FindPortal implements UseCase<Input, Portal | null> {
  readonly writes = 'never';
  readonly policy = canReviewPortal;

  constructor(private readonly deps: Needs<'portalFinder'>) {}

  run({ name }: Input): Promise<Portal | null> {
    return this.deps.portalFinder.find(name);
  }
}
