import { reportCells } from '../../../adapters/transfer/report-columns.ts';
import { BILLING, openBilling } from '../../support/portal-policy.ts';

test("a super admin's line in a CSV claims none of a portal's permissions", async () => {
  const { admin } = await openBilling();
  const permissionsOn = async (on) =>
    (await admin.readAccessReport({ on, limit: 9 })).lines
      .filter(({ grant }) => !grant)
      .map((it) => reportCells(it, null)[3]);
  expect([await permissionsOn({}), await permissionsOn(BILLING)]).toEqual([
    ["(all but portals' own)"],
    ['_enter _admit'],
  ]);
});
