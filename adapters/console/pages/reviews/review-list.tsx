import { query } from '../../api/client.ts';
import { REVIEWS } from '../../api/reviews.ts';
import { Link } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { PagedTable } from '../../ui/table.tsx';
import { Day } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { reviews } from '../../words/reviews.ts';
import { users } from '../../words/users.ts';
import { ProgressBar, ReviewScope, ReviewStatus } from './review-parts.tsx';
import { StartDialog, scopeChoices } from './start-dialog.tsx';

export function ReviewList() {
  const mayStart = scopeChoices(useViewer()).length > 0;
  return (
    <>
      <Heading title={common.pages.reviews} about={reviews.about}>
        {mayStart && (
          <Button tone="primary" onClick={() => showDialog(<StartDialog />)}>
            {reviews.start}
          </Button>
        )}
      </Heading>
      <div class="panel">
        <PagedTable
          label={common.pages.reviews}
          inputs={null}
          load={async (page) => (await query(REVIEWS, page)).reviews}
          keyOf={({ id }) => id}
          empty={reviews.none}
          columns={[
            [
              common.name,
              ({ id, name, round }) => (
                <>
                  <Link to="reviews" params={{ id }}>
                    <bdi>{name}</bdi>
                  </Link>
                  {round > 1 && <small>{reviews.round(round)}</small>}
                </>
              ),
            ],
            [common.scope, (review) => <ReviewScope {...review} />],
            [reviews.due, ({ dueAt }) => <Day at={dueAt} />],
            [users.status, (review) => <ReviewStatus {...review} />],
            [reviews.progress, ({ progress }) => progress && <ProgressBar {...progress} />],
          ]}
        />
      </div>
    </>
  );
}
