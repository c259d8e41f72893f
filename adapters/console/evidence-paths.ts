/** Of a review, from Gatehouse's root. */
export const evidencePaths = (id: string) => ({
  csv: `/reviews/${id}/items.csv`,
  summary: `/reviews/${id}/summary`,
});
