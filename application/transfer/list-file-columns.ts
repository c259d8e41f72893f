import type { FileColumn } from '../../domain/transfer/user-file.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, superAdmin, withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { limitsFor } from './import-users.ts';

interface Input {
  readonly file: Uint8Array;
  readonly encoding?: string | undefined;
}

/** The columns of a file of users, so that someone can say which is which before an import. */
export class ListFileColumns implements UseCase<Input, FileColumn[]> {
  readonly writes = 'never';
  readonly policy = allOf(superAdmin, withLocalAccounts);

  constructor(private readonly deps: Needs<'userFileReader'>) {}

  async run({ file, encoding }: Input, call: Call): Promise<FileColumn[]> {
    return this.deps.userFileReader.columnsOf(file, { encoding, maxRows: limitsFor(file, call).rows });
  }
}
