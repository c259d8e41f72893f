const MAX_ASKS = 500;
/** How long asks wait for others, or for the query before theirs. A query that hangs must not use up their time. */
const MAX_WAIT_MS = 20;

interface Batch<Ask, Result> {
  readonly asks: Ask[];
  readonly result: Promise<Result>;
  readonly send: () => void;
}

/**
 * Lets the requests that are waiting at the same moment share one query. An ask only ever joins a query that has not
 * been sent yet, so its answer is as fresh as one of its own. Asks gather while the query before theirs is under way,
 * and then until a turn of the event loop brings no more. So a lone ask waits for no timer.
 */
export function sharedQuery<Ask, Result>(
  query: (asks: readonly Ask[]) => Promise<Result>,
): (ask: Ask) => Promise<Result> {
  let gathering: Batch<Ask, Result> | null = null;
  let underWay = 0;

  function newBatch(): Batch<Ask, Result> {
    const asks: Ask[] = [];
    let answer: (result: Promise<Result>) => void;
    const result = new Promise<Result>((resolve) => {
      answer = resolve;
    });
    const send = (): void => {
      if (gathering?.asks !== asks) return;
      gathering = null;
      clearTimeout(timer);
      answer(run(asks));
    };
    const timer = setTimeout(send, MAX_WAIT_MS);
    const batch = { asks, result, send };
    if (underWay === 0) sendWhenQuiet(batch);
    return batch;
  }

  function sendWhenQuiet(batch: Batch<Ask, Result>, gathered = 0): void {
    setImmediate(() => (batch.asks.length > gathered ? sendWhenQuiet(batch, batch.asks.length) : batch.send()));
  }

  async function run(asks: readonly Ask[]): Promise<Result> {
    underWay++;
    try {
      return await query(asks);
    } finally {
      underWay--;
      if (gathering) sendWhenQuiet(gathering);
    }
  }

  return (ask) => {
    gathering ??= newBatch();
    const { asks, result, send } = gathering;
    if (asks.push(ask) === MAX_ASKS) send();
    return result;
  };
}
