import { mutate, query } from '../../api/client.ts';
import { CLOSE_REVIEW, FIND_REVIEW, type Review, STOP_REPEATING } from '../../api/reviews.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { base, language } from '../../shell.ts';
import { Button } from '../../ui/button.tsx';
import { confirmThen } from '../../ui/dialog.tsx';
import { Badge, Facts, Heading, Section } from '../../ui/layout.tsx';
import { Day, dayOf } from '../../ui/time.tsx';
import { toastError } from '../../ui/toast.tsx';
import { common } from '../../words/common.ts';
import { reviews } from '../../words/reviews.ts';
import { users } from '../../words/users.ts';
import { TONES } from './item-columns.tsx';
import { ReviewItems } from './review-items.tsx';
import { ProgressBar, ReviewScope, ReviewStatus } from './review-parts.tsx';
import { Tasks } from './tasks.tsx';

const COUNTED = {
  pending: 'PENDING',
  kept: 'KEPT',
  removed: 'REMOVED',
  tasks: 'TASK',
  done: 'DONE',
  gone: 'GONE',
  undecided: 'UNDECIDED',
} as const;

const find = async (id: string): Promise<Review | null> => (await query(FIND_REVIEW, { id })).review;

/** Others may have decided since the page was loaded, so the count is read again. */
async function askToClose(shown: Review): Promise<void> {
  const { id, name, progress, removeUndecided } = (await find(shown.id)) ?? shown;
  confirmThen(reviews.closing(name, progress?.pending ?? 0, removeUndecided), () => mutate(CLOSE_REVIEW, { id }));
}

function Due({ dueAt, status, isOverdue, removeUndecided }: Review) {
  return (
    <>
      <Day at={dueAt} /> {removeUndecided && status === 'OPEN' && !isOverdue && <small>{reviews.closesItself}</small>}
    </>
  );
}

function Terms(review: Review) {
  const { startedAt, startedBy, closedAt, closedBy, repeatMonths, nextAt, removeUndecided } = review;
  const done = (at: string, by: string | null) => common.pair(dayOf(at), by ?? '');
  return (
    <Facts
      of={[
        [common.scope, <ReviewScope key="scope" {...review} />],
        [users.status, <ReviewStatus key="status" {...review} />],
        [reviews.due, <Due key="due" {...review} />],
        [reviews.startedOn, done(startedAt, startedBy)],
        ...(closedAt ? [[reviews.closedOn, done(closedAt, closedBy)] as const] : []),
        ...(nextAt ? [[reviews.every(repeatMonths), reviews.next(dayOf(nextAt))] as const] : []),
        [reviews.ifUndecided, removeUndecided ? reviews.isRemoved : reviews.stays],
      ]}
    />
  );
}

function Progress({ progress, csvPath, summaryPath }: Review) {
  if (!progress) return null;
  const evidence = (
    <>
      <a href={base + csvPath} download>
        {reviews.csv}
      </a>
      <a href={`${base}${summaryPath}?lang=${language}`} target="_blank" rel="noreferrer">
        {reviews.summary}
      </a>
    </>
  );
  return (
    <Section title={reviews.progress} actions={<span class="evidence">{evidence}</span>}>
      <ProgressBar {...progress} />
      <p class="chips tally">
        {Object.entries(COUNTED).map(([name, state]) => {
          const count = progress[name as keyof typeof COUNTED];
          return (
            count > 0 && (
              <Badge key={name} tone={TONES[state]}>
                {reviews.states[state]} {count}
              </Badge>
            )
          );
        })}
      </p>
    </Section>
  );
}

function Shown({ review }: { review: Review }) {
  const { id, name, round, status, nextAt, isClosable } = review;
  const stopping = reviews.stopping(name);
  return (
    <>
      <Heading title={name} parent="reviews" about={round > 1 && reviews.round(round)}>
        {isClosable && nextAt && (
          <Button onClick={() => confirmThen(stopping, () => mutate(STOP_REPEATING, { id }))}>{stopping.action}</Button>
        )}
        {isClosable && status === 'OPEN' && (
          <Button onClick={() => askToClose(review).catch(toastError)}>{reviews.close}</Button>
        )}
      </Heading>
      <div class="panel">
        <Terms {...review} />
      </div>
      <Progress {...review} />
      <Tasks review={review} />
      <ReviewItems key={status} review={review} />
    </>
  );
}

export function ReviewPage({ id }: { id: string }) {
  return (
    <Found id={id} parent="reviews" from={useLoad(() => find(id), id)}>
      {(review) => <Shown review={review} />}
    </Found>
  );
}
