// The flags of plan, apply and export. What they run is loaded only when one of them is.
import { type Command, Option } from 'commander';
import { withSettingFlags } from '../options.ts';

function withTargetFlags(command: Command): Command {
  return withSettingFlags(command, 'profile', 'store', 'policy')
    .addOption(
      new Option('--url <url>', 'work on this running server, with GATEHOUSE_TOKEN').conflicts([
        'profile',
        'store',
        'policy',
      ]),
    )
    .option('--allow-plain', 'let --url be plain http to another machine');
}

const gathered = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(',')];

function withFileFlags(command: Command): Command {
  return command
    .argument('<path...>', 'YAML or JSON files, or folders of them')
    .option('--allow-env <names>', 'let plans show these variables, and no other variable or file', gathered)
    .option('--allow-file <paths>', 'the same for files; you can give both flags', gathered)
    .option('--adopt', 'take over what the files name and was made by hand or by another set-up')
    .option('--restore-reviewed', 'give again what a review has removed')
    .option('--json', 'print the plan as JSON')
    .addOption(new Option('--markdown', 'print the plan for a pull request').conflicts('json'));
}

export function addSetUpCommands(program: Command): void {
  const plan = withFileFlags(program.command('plan'))
    .description('show what a set-up file would change, and who would gain or lose what')
    .option('--detailed-exitcode', 'exit with 2 if there are changes')
    .option('--without-secrets', "leave the clients' secrets out, for a job that must not have them");
  withTargetFlags(plan).action(async (paths, flags) => (await import('./plan.ts')).plan(paths, flags));

  const apply = withFileFlags(program.command('apply'))
    .description('make the portals, groups, services and grants as a set-up file has them')
    .option('--force', 'do not ask before removing most of what the set-up manages')
    .option('--commit <id>', 'the commit, for the audit log')
    .option('--origin <where>', 'where the set-up is changed, for the console and the audit log; by default the path');
  withTargetFlags(apply).action(async (paths, flags) => (await import('./apply.ts')).apply(paths, flags));

  const exported = program
    .command('export')
    .description("print today's set-up as a set-up file, with no secret")
    .option('--name <name>', "the set-up's name; by default main")
    .option('--json', 'print JSON, and not YAML');
  withTargetFlags(exported).action(async (flags) => (await import('./export.ts')).exportSetUp(flags));
}
