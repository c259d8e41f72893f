const MAX_ASKS = 500;
/** How long asks wait for the query before theirs. A query that hangs must not use up their time. */
const MAX_WAIT_MS = 20;

interface Batch<Ask, Result> {
  readonly asks: Ask[];
  readonly result: Promise<Result>;
  readonly send: () => void;
}

/**
 * Lets the requests that are waiting at the same moment share one query. An ask only ever joins a query that has not
 * been sent yet, so its answer is as fresh as one of its own. A lone ask is sent in the next turn of the event loop;
 * under load, asks gather while the query before theirs is under way.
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
    const timer = underWay > 0 ? setTimeout(send, MAX_WAIT_MS) : undefined;
    if (!timer) setImmediate(send);
    return { asks, result, send };
  }

  async function run(asks: readonly Ask[]): Promise<Result> {
    underWay++;
    try {
      return await query(asks);
    } finally {
      underWay--;
      gathering?.send();
    }
  }

  return (ask) => {
    gathering ??= newBatch();
    const { asks, result, send } = gathering;
    if (asks.push(ask) === MAX_ASKS) send();
    return result;
  };
}
