import { refusal } from '../../domain/errors.ts';
import { isClient } from '../../domain/portals/client.ts';
import { portalEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { canChangeSecrets } from '../portals/policies.ts';
import { untilUncontested } from '../support/retry.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly portal: string;
  /** Refuses unless the portal still has this version. */
  readonly version?: number | undefined;
}

/** Only for a portal that signs nobody in: a client with no secret is public, and anyone may speak for it. */
export class DeleteClientSecrets implements UseCase<Input, boolean> {
  readonly policy = canChangeSecrets;

  constructor(private readonly deps: Needs<'portals' | 'secretUses' | 'portalFinder' | 'auditTrail'>) {}

  async run({ portal: name, version }: Input, call: Call): Promise<boolean> {
    const { hadAny } = await untilUncontested(async () => {
      const portal = await this.deps.portalFinder.require(name);
      if (portal.client.secrets.length === 0) return { hadAny: false };
      if (version !== undefined && version !== portal.version) throw refusal('portalChanged', { portal: portal.name });
      if (isClient(portal.client)) throw refusal('clientNeedsSecret', { portal: portal.name });
      await this.deps.secretUses.forget(portal.uid);
      const after = { ...portal, client: { ...portal.client, secrets: [] }, version: portal.version + 1 };
      const event = portalEvent('portal.secrets_deleted', portal, {});
      const isStored = await this.deps.auditTrail.change(call, [event], () => this.deps.portals.update(after));
      return isStored ? { hadAny: true } : null;
    });
    return hadAny;
  }
}
