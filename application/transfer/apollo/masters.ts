import type { Subject } from '../../../domain/subject.ts';
import type { ApolloHolding } from '../../../domain/transfer/apollo-database.ts';
import type { ApolloJob } from './job.ts';
import { MASTERS_RESTRICTED } from './settings.ts';

const GAIN = 'could not name other Masters in Apollo, and here they can.';

/** Finds the Masters who gain a power here, since Gatehouse has no ManageAppMaster. */
export class Masters {
  /** As `name: app`. */
  private readonly masters = new Map<string, { readonly name: string; readonly app: string }>();
  private readonly managers = new Set<string>();

  note({ permissions }: ApolloHolding, holder: Subject | undefined): void {
    if (!holder) return;
    const { name } = holder;
    for (const permission of permissions) {
      const [type, app = ''] = permission.split('+', 2);
      if (type === 'AssignRole') this.masters.set(`${name}: ${app}`, { name, app });
      if (type === 'ManageAppMaster') this.managers.add(`${name}: ${app}`);
    }
  }

  report(
    setting: string | undefined,
    superAdmins: readonly string[],
    foreignApps: ReadonlySet<string>,
    job: ApolloJob,
  ): void {
    if (setting !== undefined && setting !== 'true') return;
    const message = setting
      ? `These Masters ${GAIN}`
      : `If ${MASTERS_RESTRICTED} is on in Apollo's properties, these Masters ${GAIN}`;
    for (const [label, { name, app }] of this.masters) {
      if (!this.managers.has(label) && !superAdmins.includes(name) && !foreignApps.has(app))
        job.attention.add('grants', message, label);
    }
  }
}
