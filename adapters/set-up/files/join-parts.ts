// Makes one set-up of its files, and remembers which of them has what.
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredGrant, Named, SetUp } from '../../../domain/set-up/set-up.ts';
import { fold, quote } from '../../../domain/text.ts';
import { describePlace, type FileMistake, type Place } from './mistakes.ts';

/** One file, or one document of a YAML file. */
export interface Part {
  readonly setUp: Partial<SetUp>;
  placeOf(path: SetUpPath): Place;
}

export interface Joined {
  readonly setUp: SetUp;
  readonly mistakes: readonly FileMistake[];
  /** For a path in the whole set-up. */
  placeOf(path: SetUpPath): Place;
}

const NAMED = { accounts: 'account', groups: 'group', services: 'service', portals: 'portal' } as const;

const sorted = (scope: Named<string> = {}): unknown =>
  Object.keys(scope)
    .sort()
    .map((key) => [key, scope[key]]);

const grantKey = ({ to, portal = '', area = '', role, on }: DeclaredGrant): string =>
  JSON.stringify([Object.keys(to), Object.values(to).map(fold), fold(portal), fold(area), role, sorted(on)]);

class Joining {
  readonly mistakes: FileMistake[] = [];
  /** By section, and then by a thing's name or position in the whole. */
  readonly origins = new Map<unknown, Map<unknown, { part: Part; key: string | number }>>();

  constructor(private readonly parts: readonly Part[]) {}

  name(first: Part): string {
    const [named, ...others] = this.parts.filter(({ setUp }) => setUp.name !== undefined);
    const name = named?.setUp.name;
    if (!named || name === undefined) {
      this.add(first.placeOf([]), 'The set-up has no name. Add a line such as "name: platform" to one of its files.');
      return '';
    }
    const place = describePlace(named.placeOf(['name']));
    for (const other of others.filter(({ setUp }) => setUp.name !== name))
      this.add(
        other.placeOf(['name']),
        `The set-up is named ${quote(name)} at ${place}. Give its files one name, or apply each by itself.`,
      );
    return name;
  }

  named(section: keyof typeof NAMED): Named<unknown> {
    const things = this.parts.flatMap((part) =>
      Object.entries(part.setUp[section] ?? {}).map(([key, value]) => ({ part, key, value })),
    );
    this.refuseRepeats(
      section,
      things,
      ({ key }) => fold(key.trim()),
      ({ key }) => `The ${NAMED[section]} ${quote(key)}`,
    );
    this.origins.set(section, new Map(things.map((thing) => [thing.key, thing])));
    return Object.fromEntries(things.map(({ key, value }) => [key, value]));
  }

  list<S extends 'resources' | 'grants' | 'expect'>(
    section: S,
    repeats?: { what: string; keyOf(item: NonNullable<SetUp[S]>[number]): string },
  ): unknown[] {
    const things = this.parts.flatMap((part) =>
      (part.setUp[section] ?? []).map((value, key) => ({ part, key, value })),
    );
    if (repeats)
      this.refuseRepeats(
        section,
        things,
        ({ value }) => repeats.keyOf(value),
        () => repeats.what,
      );
    this.origins.set(section, new Map(things.entries()));
    return things.map(({ value }) => value);
  }

  private refuseRepeats<T extends { part: Part; key: string | number }>(
    section: string,
    things: readonly T[],
    keyOf: (thing: T) => string,
    describe: (thing: T) => string,
  ): void {
    const placeOf = ({ part, key }: T): Place => part.placeOf([section, key]);
    const seen = new Map<string, T>();
    for (const thing of things) {
      const key = keyOf(thing);
      const earlier = seen.get(key);
      if (earlier)
        this.add(
          placeOf(thing),
          `${describe(thing)} is at ${describePlace(placeOf(earlier))} already. Join the two, or remove one.`,
        );
      else seen.set(key, thing);
    }
  }

  private add(place: Place, message: string): void {
    this.mistakes.push({ ...place, message });
  }
}

export function joinParts(parts: readonly [Part, ...Part[]]): Joined {
  const joining = new Joining(parts);
  const setUp = {
    name: joining.name(parts[0]),
    accounts: joining.named('accounts'),
    groups: joining.named('groups'),
    services: joining.named('services'),
    resources: joining.list('resources', {
      what: 'This resource',
      keyOf: ({ scope }) => JSON.stringify(sorted(scope)),
    }),
    portals: joining.named('portals'),
    grants: joining.list('grants', { what: 'This grant', keyOf: grantKey }),
    expect: joining.list('expect'),
  } satisfies Record<keyof SetUp, unknown> as SetUp;
  const placeOf = (path: SetUpPath): Place => {
    const [section = 'name', key, ...rest] = path;
    const origin = joining.origins.get(section)?.get(key);
    if (origin) return origin.part.placeOf([section, origin.key, ...rest]);
    return (parts.find((part) => Object.hasOwn(part.setUp, section)) ?? parts[0]).placeOf([section]);
  };
  return { setUp, mistakes: joining.mistakes, placeOf };
}
