// A secret that leaves the file stays. No export has it, and a client without one would be public.
import { refusal } from '../../../domain/errors.ts';
import { isClient } from '../../../domain/portals/client.ts';
import { checkClientSecret } from '../../../domain/portals/client-secrets.ts';
import type { Portal } from '../../../domain/portals/portal.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredSecret } from '../../../domain/set-up/set-up.ts';
import { fold, toLine } from '../../../domain/text.ts';
import type { Draft, Thing } from '../draft.ts';
import type { Step } from '../steps.ts';

const HIDDEN = '(secret)';
const MAX_REFERENCE_LENGTH = 256;

function thingOf(draft: Draft, { uid, name, client }: Portal, path: SetUpPath): Thing {
  const { operations, call, deps, sight, stored } = draft;
  // A plan may suppose that it has stopped being a client, though the caller could never make that so.
  const present = stored.portals.get(fold(name))?.client ?? client;
  const obstacle = draft.obstacleIn(async () => {
    await operations.useCases.createClientSecret.policy({ portal: name }, call, deps.guard);
    if (!sight.configures && [client, present].some(isClient)) throw refusal('secretOfClient', { portal: name });
  });
  return { kind: 'secret', id: uid, name, path, obstacle };
}

function noteStaying({ remarks }: Draft, { client }: Portal, thing: Thing): void {
  if (client.secrets.length > 0)
    remarks.note(thing, because(isClient(client) ? 'setUpSecretOfClientStays' : 'setUpSecretStays'));
}

/** Returns the step that sets it, if it is to be set. */
export async function planSecret(
  draft: Draft,
  portal: Portal,
  declared: DeclaredSecret | undefined,
  path: SetUpPath,
): Promise<Step | undefined> {
  const { remarks, marks, deps, operations } = draft;
  const [thing, mark] = [thingOf(draft, portal, path), marks.mine('secret', portal.uid)];
  const secret = declared && remarks.checked(path, () => checkClientSecret(declared.value));
  if (mark && !declared) noteStaying(draft, portal, thing);
  if (!secret) return mark && draft.keep(thing).then(() => undefined);
  const [newest] = portal.client.secrets;
  // To say whether it differs would let them test guesses, with no limit and no trace.
  const obstacle = (newest || mark) && !draft.sight.configures && (await thing.obstacle());
  if (obstacle) {
    remarks.note(thing, because('setUpSecretNotCompared'));
    remarks.refuse(path, because('setUpChangeRefused', { name: portal.name, obstacle }));
    return mark && draft.keep(thing).then(() => undefined);
  }
  const wanted = { clientSecret: deps.secrets.digest(secret) };
  const isReplaced = mark?.state === draft.stateOf(wanted) && newest?.secretHash !== wanted.clientSecret;
  if (mark && isReplaced && !marks.isUnfinished(mark)) {
    remarks.drifted(thing, because('driftSecret'));
    return draft.keep(thing).then(() => undefined);
  }
  const after = toLine(declared.reference ?? HIDDEN, MAX_REFERENCE_LENGTH);
  const verdict = await draft.settle({
    ...thing,
    present: newest
      ? { clientSecret: newest.secretHash, onlyAsks: (isClient(portal.client) && newest.onlyAsks) || null }
      : null,
    wanted,
    shown: (changes) => (changes.length > 0 ? [{ field: 'clientSecret', before: newest ? HIDDEN : null, after }] : []),
  });
  if (verdict !== 'create' && verdict !== 'update') return undefined;
  return (call) => operations.app.createClientSecret({ portal: portal.name, secret }, call);
}

/** For a portal that stays, and that the file no longer names. */
export async function releaseSecret(draft: Draft, portal: Portal): Promise<void> {
  if (!draft.marks.mine('secret', portal.uid)) return;
  const thing = thingOf(draft, portal, []);
  noteStaying(draft, portal, thing);
  await draft.letGo('release', thing);
}
