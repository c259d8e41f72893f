import { toYaml } from '../../set-up/files/write-set-up.ts';
import { asJson } from '../../set-up/report/formats.ts';
import { requireStoreFile } from '../new-store.ts';
import { type TargetFlags, withTarget } from './target.ts';

interface Flags extends TargetFlags {
  readonly name?: string;
  readonly json?: boolean;
}

export async function exportSetUp(flags: Flags): Promise<void> {
  if (flags.url === undefined) requireStoreFile(flags);
  const setUp = await withTarget({ ...flags, isReadOnly: true }, (target) => target.exportSetUp({ name: flags.name }));
  console.log(flags.json ? asJson(setUp) : toYaml(setUp).trimEnd());
}
