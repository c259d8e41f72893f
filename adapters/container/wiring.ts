import { Container, ContainerModule } from 'inversify';
import type { Instances } from '../../application/use-case/environment.ts';
import type { IdentitySource } from '../../domain/sources/identity-source.ts';
import type { Bindings } from './bindings.ts';

export type Factories<Some> = { readonly [Name in keyof Some]: (deps: Bindings) => Some[Name] };

const DEPS = Symbol('deps');
const SOURCE = Symbol('source');

const mapValues = <From, To>(object: Record<string, From>, convert: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, convert(value)]));

export function constants<Some extends object>(values: Some): Factories<Some> {
  return mapValues(values as Record<string, unknown>, (value) => () => value) as Factories<Some>;
}

/** A class that needs what the container does not have is refused here, by the compiler. */
export function constructors<Classes extends Record<string, new (deps: Bindings) => unknown>>(
  classes: Classes,
): Factories<Instances<Classes>> {
  const entries = Object.entries(classes).map(([name, Class]) => [
    name.charAt(0).toLowerCase() + name.slice(1),
    (deps: Bindings) => new Class(deps),
  ]);
  return Object.fromEntries(entries);
}

export function makeAll<Some>(factories: Factories<Some>, deps: Bindings): Some {
  return mapValues(factories as Record<string, (deps: Bindings) => unknown>, (make) => make(deps)) as Some;
}

/** A module whose bindings replace those that were loaded before it. */
export function moduleOf(factories: Partial<Factories<Bindings>>): ContainerModule {
  return new ContainerModule(({ bind, isBound, unbind }) => {
    for (const [name, make] of Object.entries(factories)) {
      if (isBound(name)) unbind(name);
      bind(name)
        .toDynamicValue((context) => make(context.get(DEPS)))
        .inSingletonScope();
    }
  });
}

/** A module that adds a way to sign in beside those of the other profiles. */
export function sourceModule(make: (deps: Bindings) => IdentitySource): ContainerModule {
  return new ContainerModule(({ bind }) => {
    bind(SOURCE)
      .toDynamicValue((context) => {
        const deps = context.get<Bindings>(DEPS);
        const source = make(deps);
        deps.onClose(async () => source.close?.());
        return source;
      })
      .inSingletonScope();
  });
}

/** Makes one of everything, where later modules win. That is done now, so that a wrong setting stops the start. */
export function wire(factories: Omit<Factories<Bindings>, 'sources'>, modules: readonly ContainerModule[]): Bindings {
  const container = new Container();
  const all = { ...factories, sources: () => container.getAll<IdentitySource>(SOURCE) };
  const deps = Object.create(
    new Proxy({}, { get: (_, name) => (Object.hasOwn(all, name) ? container.get(name) : undefined) }),
  );
  container.bind(DEPS).toConstantValue(deps);
  for (const module of [moduleOf(all), ...modules]) container.load(module);
  // From here on each name is a plain property, so a request pays nothing for the container.
  return Object.setPrototypeOf(deps, Object.fromEntries(Object.keys(all).map((name) => [name, container.get(name)])));
}
