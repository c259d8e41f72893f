import { graphql, type ResultOf } from './graphql.ts';
import { MANAGING } from './managed.ts';

const REVIEW = graphql(`fragment ReviewParts on Review {
  id name scope status round startedAt startedBy dueAt isOverdue closedAt closedBy removeUndecided repeatMonths nextAt
  hasItemsToDecide isReadable isClosable csvPath summaryPath
  progress { total pending kept removed tasks done gone undecided }
}`);
export type Review = ResultOf<typeof REVIEW>;

export const REVIEWS = graphql(
  `query Reviews($offset: Int, $limit: Int) {
    reviews(offset: $offset, limit: $limit) { hasMore items { ...ReviewParts } }
  }`,
  [REVIEW],
);

export const FIND_REVIEW = graphql(`query FindReview($id: ID!) { review(id: $id) { ...ReviewParts } }`, [REVIEW]);

export const OPEN_REVIEWS = graphql(`query OpenReviews($offset: Int, $limit: Int) {
  reviews(status: OPEN, offset: $offset, limit: $limit) { hasMore items { id name dueAt hasItemsToDecide } }
}`);

export const REVIEW_ITEMS = graphql(
  `query ReviewItems(
  $review: ID!, $of: ReviewItemList, $state: ReviewItemState, $keyword: String, $unusedDays: Int, $offset: Int, $limit: Int
) {
  reviewItems(
    review: $review, of: $of, state: $state, keyword: $keyword, unusedDays: $unusedDays, offset: $offset, limit: $limit
  ) {
    hasMore
    items {
      id kind subject { kind name } holderName grantId role scope group groupRoles { role scope } groupRoleCount
      reason givenAt givenBy expiresAt lastUsedAt unusedSince unknownUse
      state decidedAt decidedBy note isRemovedByClose isHeld isOutside isDecidable hasNoReviewer
      isHolderDisabled managedBy { ...Managing }
    }
  }
}`,
  [MANAGING],
);
export type ReviewItem = ResultOf<typeof REVIEW_ITEMS>['reviewItems']['items'][number];

export const START_REVIEW = graphql(`mutation StartReview(
  $name: String!, $on: Scope!, $dueAt: DateTime!, $repeatMonths: Int, $removeUndecided: Boolean
) {
  startReview(name: $name, on: $on, dueAt: $dueAt, repeatMonths: $repeatMonths, removeUndecided: $removeUndecided) { id }
}`);

/** The most that it takes at once. */
export const MOST_DECIDED = 1000;

export const DECIDE_ITEMS = graphql(`mutation DecideReviewItems($ids: [ID!]!, $keep: Boolean!, $note: String) {
  decideReviewItems(ids: $ids, keep: $keep, note: $note) { state }
}`);

export const CLOSE_REVIEW = graphql(`mutation CloseReview($id: ID!) { closeReview(id: $id) { id } }`);

export const STOP_REPEATING = graphql(`mutation StopRepeating($id: ID!) { stopRepeatingReview(id: $id) { id } }`);
