import type { Instances } from './use-case/environment.ts';
import type { AllGuarded } from './use-case/use-case.ts';
import type * as useCaseClasses from './use-case-classes.ts';

/** All that an adapter can ask of Gatehouse, each behind its permission policy. */
export type UseCases = AllGuarded<Instances<typeof useCaseClasses>>;
