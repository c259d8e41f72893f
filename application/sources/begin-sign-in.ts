import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { anyone } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import { type Departure, type Route, redirectSignInOf, type Trips } from './trips.ts';

export class BeginSignIn implements UseCase<Route, Departure> {
  readonly policy = anyone;

  constructor(
    private readonly methods: SignInMethods,
    private readonly trips: Trips,
  ) {}

  async run(route: Route): Promise<Departure> {
    const provider = redirectSignInOf(this.methods, route.source);
    return this.trips.depart(route, (trip) => provider.begin(trip));
  }
}
