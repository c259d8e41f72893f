import { access } from './catalogue/access.ts';
import { areas } from './catalogue/areas.ts';
import { emails } from './catalogue/emails.ts';
import { evaluations } from './catalogue/evaluations.ts';
import { expectations } from './catalogue/expectations.ts';
import { factors } from './catalogue/factors.ts';
import { groups } from './catalogue/groups.ts';
import { history } from './catalogue/history.ts';
import { http } from './catalogue/http.ts';
import { importFiles } from './catalogue/import-files.ts';
import { importRows } from './catalogue/import-rows.ts';
import { input } from './catalogue/input.ts';
import { lending } from './catalogue/lending.ts';
import { notices } from './catalogue/notices.ts';
import { passwords } from './catalogue/passwords.ts';
import { policies } from './catalogue/policies.ts';
import { portals } from './catalogue/portals.ts';
import { provider } from './catalogue/provider.ts';
import { refusals } from './catalogue/refusals.ts';
import { requests } from './catalogue/requests.ts';
import { reviews } from './catalogue/reviews.ts';
import { setUp } from './catalogue/set-up.ts';
import { setUpShape } from './catalogue/set-up-shape.ts';
import { signIn } from './catalogue/sign-in.ts';
import { sources } from './catalogue/sources.ts';
import { system } from './catalogue/system.ts';
import { tokens } from './catalogue/tokens.ts';
import { users } from './catalogue/users.ts';

/** Every reason, by the name that callers see. A name that has been released stays. */
export const REASONS = {
  ...access,
  ...areas,
  ...emails,
  ...evaluations,
  ...expectations,
  ...factors,
  ...groups,
  ...history,
  ...http,
  ...importFiles,
  ...importRows,
  ...input,
  ...lending,
  ...notices,
  ...passwords,
  ...policies,
  ...portals,
  ...provider,
  ...refusals,
  ...requests,
  ...setUpShape,
  ...reviews,
  ...setUp,
  ...signIn,
  ...sources,
  ...system,
  ...tokens,
  ...users,
};
