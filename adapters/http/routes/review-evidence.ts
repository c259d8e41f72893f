import { Readable } from 'node:stream';
import { evidencePaths } from '../../console/evidence-paths.ts';
import { HTML, pageContextOf } from '../pages/layout.ts';
import type { Routes } from '../web.ts';

type ById = { Params: { id: string } };

export const reviewEvidenceRoutes: Routes = (app, web) => {
  const paths = evidencePaths(':id');

  app.get<ById>(paths.csv, async ({ params, call }, reply) => {
    const evidence = await web.useCases.readReviewEvidence(params, call);
    const { csvOf, dayOf } = await import('../evidence/csv.ts');
    const { id, startedAt } = evidence.review;
    // If the store fails halfway, the connection is cut, so that no short file passes for a whole one.
    return reply
      .type('text/csv; charset=utf-8')
      .header('content-disposition', `attachment; filename="review-${dayOf(startedAt)}-${id.slice(0, 8)}.csv"`)
      .send(Readable.from(csvOf(evidence), { objectMode: false }));
  });

  app.get<ById>(paths.summary, async ({ params, call }, reply) => {
    const evidence = await web.useCases.readReviewEvidence(params, call);
    const [{ summarise }, { summaryPage }] = await Promise.all([
      import('../evidence/summary.ts'),
      import('../evidence/summary-page.ts'),
    ]);
    const summary = await summarise(evidence);
    return reply.type(HTML).send(summaryPage(summary, pageContextOf(reply, web)));
  });
};
