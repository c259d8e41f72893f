import type { Evaluation, Outcome } from '../../application/evaluations/evaluate-access.ts';
import { GatehouseError, refusal } from '../../domain/errors.ts';
import { checkBatch } from '../../domain/paging.ts';
import { unlessInvalid } from '../../domain/recovery.ts';
import { requestPathFor } from '../http/no-access.ts';
import { scheduler } from '../system/time-slices.ts';
import { actionIn, type JsonObject, objectIn, optionalObjectIn, resourceIn, subjectIn } from './entities.ts';
import type { Exchange } from './exchange.ts';

interface Decision {
  readonly decision: boolean;
  readonly context?: object;
}

/** For each semantic, the decision with which its answer ends. */
const LAST_DECISION = new Map<unknown, boolean | null>([
  ['execute_all', null],
  ['deny_on_first_deny', false],
  ['permit_on_first_permit', true],
]);

const PERMIT: Decision = { decision: true };

function decisionOf(outcome: Outcome | undefined, { home }: Exchange): Decision {
  if (!outcome) throw new Error('An evaluation has no outcome.');
  const { denial, requestable } = outcome;
  if (!denial) return PERMIT;
  const path = requestable && requestPathFor(requestable);
  const context = { reason: denial.message, code: denial.reason, ...(path && { request_url: home() + path }) };
  return { decision: false, context };
}

function evaluationIn(own: JsonObject, defaults: JsonObject = {}): Evaluation {
  optionalObjectIn(own.context ?? defaults.context, 'context');
  return {
    subject: subjectIn(own.subject ?? defaults.subject),
    action: actionIn(own.action ?? defaults.action),
    resource: resourceIn(own.resource ?? defaults.resource),
  };
}

export async function evaluateOne(exchange: Exchange): Promise<Decision> {
  const { body, useCases, call } = exchange;
  const outcomes = await useCases.evaluateAccess({ evaluations: [evaluationIn(body)] }, call);
  return decisionOf(outcomes[0], exchange);
}

/** A bad item fails only itself. */
function itemsIn(items: readonly unknown[], defaults: JsonObject): Promise<(Evaluation | GatehouseError)[]> {
  for (const member of ['subject', 'action', 'resource', 'context']) optionalObjectIn(defaults[member], member);
  return scheduler.map(checkBatch(items, 'evaluations'), (item, i) =>
    unlessInvalid(
      () => evaluationIn(objectIn(item, `evaluations[${i}]`), defaults),
      (error) => error,
    ),
  );
}

/** All of them are decided together, whatever the semantic, since that takes the store no more than the first alone. */
export async function evaluateAll(exchange: Exchange): Promise<object> {
  const { body, useCases, call } = exchange;
  const last = LAST_DECISION.get(optionalObjectIn(body.options, 'options')?.evaluations_semantic ?? 'execute_all');
  if (last === undefined) throw refusal('unknownSemantic', { known: [...LAST_DECISION.keys()].map(String) });
  const listed = body.evaluations ?? [];
  if (!Array.isArray(listed)) throw refusal('memberNotList', { member: 'evaluations' });
  if (listed.length === 0) return evaluateOne(exchange);

  const items = await itemsIn(listed, body);
  const evaluations = items.flatMap((item) => (item instanceof GatehouseError ? [] : item));
  const outcomes = (await useCases.evaluateAccess({ evaluations }, call)).values();
  const decisions = await scheduler.map(items, (item): Decision => {
    if (!(item instanceof GatehouseError)) return decisionOf(outcomes.next().value, exchange);
    return { decision: false, context: { error: { status: 400, message: item.message } } };
  });
  const end = decisions.findIndex(({ decision }) => decision === last);
  return { evaluations: end < 0 ? decisions : decisions.slice(0, end + 1) };
}
