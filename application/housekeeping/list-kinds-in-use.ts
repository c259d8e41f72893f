import { type BackupKind, kindsInUse } from '../../domain/transfer/backup.ts';
import type { Needs } from '../needs.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

/** The kinds of which the store holds any record. */
export class ListKindsInUse implements UseCase<Nothing, BackupKind[]> {
  readonly writes = 'never';
  readonly policy = shellOnly;

  constructor(private readonly deps: Needs<'collections'>) {}

  run(): Promise<BackupKind[]> {
    return kindsInUse(this.deps.collections);
  }
}
