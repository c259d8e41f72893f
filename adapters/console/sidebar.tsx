import { leaveFor, query } from './api/client.ts';
import { SIGN_OUT } from './api/sessions.ts';
import type { PageName } from './page-paths.ts';
import { WaitingCount } from './pages/requests/request-news.tsx';
import { WaitingReviews } from './pages/reviews/review-news.tsx';
import { MENU_GROUPS, PAGES } from './pages.ts';
import { hrefOf, Link, usePageName, useParams } from './router.tsx';
import { base } from './shell.ts';
import { Icon } from './ui/icon.tsx';
import { toastError } from './ui/toast.tsx';
import { useViewer } from './viewer.ts';
import { common } from './words/common.ts';

async function signOut(): Promise<void> {
  await leaveFor((await query(SIGN_OUT, {})).signOut.redirectTo);
}

export function Sidebar() {
  const viewer = useViewer();
  const current = usePageName();
  const { tag, name } = common.otherLanguage;
  const translated = hrefOf(current, { ...Object.fromEntries(useParams()), lang: tag });
  const pages = (Object.keys(PAGES) as PageName[]).filter((page) => PAGES[page].isFor(viewer));
  return (
    <header class="sidebar">
      <a class="skip" href="#main">
        {common.skip}
      </a>
      <p class="brand">
        <img src={`${base}/assets/icon.svg`} alt="" width="28" height="28" />
        Gatehouse
      </p>
      <nav class="menu">
        {MENU_GROUPS.map((group) => {
          const own = pages.filter((page) => PAGES[page].group === group);
          if (own.length === 0 && group !== 'system') return null;
          return (
            <div key={group}>
              <p id={`menu-${group}`}>{common.menu[group]}</p>
              <ul aria-labelledby={`menu-${group}`}>
                {own.map((page) => (
                  <li key={page}>
                    <Link to={page} isCurrent={page === current}>
                      <Icon name={page} />
                      {common.pages[page]}
                      {page === 'requests' && <WaitingCount />}
                      {page === 'reviews' && <WaitingReviews />}
                    </Link>
                  </li>
                ))}
                {group === 'system' && (
                  <li>
                    <a href={`${base}/graphql`}>
                      <Icon name="code" />
                      GraphiQL
                    </a>
                  </li>
                )}
              </ul>
            </div>
          );
        })}
      </nav>
      <div class="session">
        <bdi class="who">{viewer.me.name}</bdi>
        <a href={translated} lang={tag}>
          {name}
        </a>
        {viewer.hasAccounts && (
          <button type="button" class="plain" onClick={() => signOut().catch(toastError)}>
            {common.signOut}
          </button>
        )}
      </div>
    </header>
  );
}
