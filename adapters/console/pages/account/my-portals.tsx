import { query } from '../../api/client.ts';
import type { ResultOf } from '../../api/graphql.ts';
import { MY_PORTALS } from '../../api/portals.ts';
import { useLoad } from '../../api/use-load.ts';
import { Filter } from '../../ui/filter.tsx';
import { Section } from '../../ui/layout.tsx';
import { useKeyword } from '../../ui/search-list.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { locale } from '../../ui/time.tsx';
import { common } from '../../words/common.ts';
import { portals } from '../../words/portals.ts';

type Tile = ResultOf<typeof MY_PORTALS>['myPortals'][number];

const withoutScheme = (url: string): string => url.replace(/^https?:\/\//, '');

/** A desktop or command-line tool does, though it has no address. A portal that only has roles does not. */
const takesSignIns = ({ url, redirectUris }: Tile): boolean => url !== '' || redirectUris.length > 0;

const inReadersOrder = new Intl.Collator(locale, { numeric: true });

function Tiles({ mine }: { mine: readonly Tile[] }) {
  const keyword = useKeyword();
  const plain = (text: string): string => text.normalize('NFKC').toLowerCase();
  const shown = mine
    .filter(({ name, title, url }) =>
      [name, title, withoutScheme(url)].some((it) => plain(it).includes(plain(keyword))),
    )
    .sort((a, b) => inReadersOrder.compare(a.title, b.title));
  return shown.length === 0 ? (
    <Empty>{common.nothingMatches(keyword)}</Empty>
  ) : (
    <ul class="tiles">
      {shown.map(({ name, title, url, entrance }) => (
        <li key={name}>
          <a href={entrance || undefined}>
            <span class="initial" aria-hidden="true">
              {[...title][0]}
            </span>
            <span>
              <bdi>{title}</bdi>
              <small>{withoutScheme(url) || portals.noAddress}</small>
            </span>
          </a>
        </li>
      ))}
    </ul>
  );
}

export function MyPortals() {
  const loading = useLoad(async () => (await query(MY_PORTALS, {})).myPortals.filter(takesSignIns), null);
  const hasFilter = useKeyword() !== '' || (loading.data?.length ?? 0) > 1;
  const filter = hasFilter && (
    <div class="filters">
      <Filter param="q" label={common.search} placeholder={portals.searchBy} />
    </div>
  );
  return (
    <Section title={portals.mine} actions={filter}>
      <Loaded from={loading}>
        {(mine) => (mine.length === 0 ? <Empty>{portals.noneForMe}</Empty> : <Tiles mine={mine} />)}
      </Loaded>
    </Section>
  );
}
