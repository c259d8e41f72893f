// What plan and apply have in common: the files that they read, and the ways in which they print a plan.
import { GatehouseError } from '../../../domain/errors.ts';
import { variablesFromEnvironment } from '../../container/settings/environment.ts';
import { Bounds } from '../../set-up/files/bounds.ts';
import { InvalidSetUp } from '../../set-up/files/mistakes.ts';
import { readSetUp, type SetUpFiles } from '../../set-up/files/read-set-up.ts';
import { asJson, asMarkdown, asText } from '../../set-up/report/formats.ts';
import type { PlacedPlan } from '../../set-up/report/placed-plan.ts';
import { mistakeSections, sectionsOf } from '../../set-up/report/sections.ts';
import type { TargetFlags } from './target.ts';

export interface FileFlags extends TargetFlags {
  readonly allowEnv?: readonly string[];
  readonly allowFile?: readonly string[];
  readonly adopt?: boolean;
  readonly restoreReviewed?: boolean;
  readonly withoutSecrets?: boolean;
  readonly json?: boolean;
  readonly markdown?: boolean;
}

export function printPlan(plan: PlacedPlan, { json, markdown }: FileFlags): void {
  if (plan.mistakes.length > 0) throw new InvalidSetUp(plan.mistakes);
  console.log(json ? asJson(plan) : (markdown ? asMarkdown : asText)(sectionsOf(plan)));
}

/** A program or a pull request that reads the output learns of the mistakes there too. */
export async function withFiles(
  paths: readonly string[],
  flags: FileFlags,
  work: (files: SetUpFiles) => Promise<void>,
): Promise<void> {
  try {
    await work(
      await readSetUp(paths, {
        variables: variablesFromEnvironment(process.env),
        bounds: new Bounds(flags.allowEnv, flags.allowFile),
        withoutSecrets: flags.withoutSecrets,
      }),
    );
  } catch (error) {
    if (error instanceof InvalidSetUp) {
      if (flags.json) console.log(asJson({ mistakes: error.mistakes }));
      if (flags.markdown) console.log(asMarkdown(mistakeSections(error.mistakes)));
    } else if (flags.markdown && error instanceof GatehouseError)
      console.log(asMarkdown([{ heading: 'Error', lines: error.message.split('\n').map((line) => `! ${line}`) }]));
    throw error;
  }
}
