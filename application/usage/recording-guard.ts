import type { Decision, PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { Guard, type GuardDeps } from '../use-case/guard.ts';
import type { UseRecorder } from './use-recorder.ts';

interface Deps extends GuardDeps {
  recordingValidator: PermissionValidator;
  useRecorder: UseRecorder;
}

/** The guard that permission policies get. What lets a caller through one has been used, unlike what a use case only looks up. */
export class RecordingGuard extends Guard {
  constructor(protected override readonly deps: Deps) {
    super(deps);
  }

  override passesAsSuperAdmin(principal: Principal, questions: readonly Question[] = []): boolean {
    if (!super.passesAsSuperAdmin(principal)) return false;
    this.deps.useRecorder.usedSuperAdmin(principal);
    for (const question of questions) this.deps.useRecorder.usedSuperAdmin(principal, question);
    return true;
  }

  protected override decide(principal: Principal, questions: readonly Question[]): Promise<Decision[]> {
    return this.deps.recordingValidator.decide(principal, questions);
  }
}
