import { refusal } from '../../domain/errors.ts';
import { CLIENT_SECRET_PREFIX, isClient } from '../../domain/portals/client.ts';
import { checkClientSecret, overlapping } from '../../domain/portals/client-secrets.ts';
import { portalEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { canChangeSecrets } from '../portals/policies.ts';
import { untilUncontested } from '../support/retry.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';

export const DEFAULT_OVERLAP_HOURS = 24;
const MAX_OVERLAP_HOURS = 30 * 24;

interface Input {
  readonly portal: string;
  /** One that the caller brings. If it is the present one already, nothing changes. */
  readonly secret?: string | undefined;
  /** For how long the secret before it goes on working. */
  readonly overlapHours?: number | undefined;
  /** Still older secrets go on working too, until their own end or that of the overlap. */
  readonly keepOlder?: boolean | undefined;
  /** Refuses unless the portal still has this version. */
  readonly version?: number | undefined;
}

type Deps = Needs<'guard' | 'portals' | 'secretUses' | 'clock' | 'secrets' | 'portalFinder' | 'auditTrail'>;

/** With the duty `configure`, it serves for everything. An owner makes one only for a portal that signs nobody in, and it never will. */
export class CreateClientSecret implements UseCase<Input, string> {
  readonly policy = canChangeSecrets;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<string> {
    const { portal: name, overlapHours = DEFAULT_OVERLAP_HOURS, keepOlder, version } = input;
    if (overlapHours < 0 || overlapHours > MAX_OVERLAP_HOURS) {
      throw refusal('overlapOutOfRange', { most: MAX_OVERLAP_HOURS });
    }
    const secret = checkClientSecret(input.secret ?? CLIENT_SECRET_PREFIX + this.deps.secrets.newSecret());
    const secretHash = this.deps.secrets.digest(secret);
    const onlyAsks = !(await this.deps.guard.hasDuty(callerOf(call), 'configure'));
    return untilUncontested(async () => {
      const portal = await this.deps.portalFinder.require(name);
      if (version !== undefined && version !== portal.version) throw refusal('portalChanged', { portal: portal.name });
      if (onlyAsks && isClient(portal.client)) throw refusal('secretOfClient', { portal: portal.name });
      const { secrets } = portal.client;
      if (secrets[0]?.secretHash === secretHash && (onlyAsks || !secrets[0].onlyAsks)) return secret;
      const createdAt = this.deps.clock.now();
      const made = { secretHash, createdAt, expiresAt: null, ...(onlyAsks && { onlyAsks }) };
      // Ahead of the write, since a failure after it would lose the new secret.
      await this.deps.secretUses.forget(portal.uid, secrets);
      const uses = await this.deps.secretUses.listOf([portal.uid]);
      const overlapEndsAt = createdAt + overlapHours * 3_600_000;
      const kept = (keepOlder ? secrets : secrets.slice(0, 1)).filter((it) => it.secretHash !== secretHash);
      const former = overlapping(kept, uses, overlapEndsAt, createdAt);
      const client = { ...portal.client, secrets: [made, ...former] };
      const event = portalEvent('portal.secret_created', portal, { after: { overlapHours } });
      const write = (): Promise<boolean> =>
        this.deps.portals.update({ ...portal, client, version: portal.version + 1 });
      return (await this.deps.auditTrail.change(call, [event], write)) ? secret : null;
    });
  }
}
